using System.Text;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Rows;
using GenomeAdjust.Tables.Detection.Placing;

namespace GenomeAdjust.Pipeline.Features.Report.Gathering;

/// <summary>A Manhattan plot's points: a track for each of the first chromosomes, one window for the rest.</summary>
internal sealed class Genome
{
    public const int MostTracks = 48;
    private static readonly Slot<Totals> SavedTotals = new("genome");

    // [track]
    private static readonly Slot<byte> SavedName = new("chromosome");

    private Window others = Window.Empty;

    private readonly record struct Totals(int Tracks, long Placed, Window Others);

    public SortedList<string, Track> Tracks { get; } = new(Chromosome.Order);

    public Window Others => others;

    /// <summary>How many p-values had a chromosome and a position.</summary>
    public long Placed { get; private set; }

    public void Add(Places places, ReadOnlySpan<double> keys)
    {
        // A later name may push an earlier one out, so the tracks are looked up once all are in.
        foreach (string name in places.Names)
            Admit(name);
        Track?[] tracks = [.. places.Names.Select(Tracks.GetValueOrDefault)];
        ReadOnlySpan<int> chromosomes = places.Chromosomes;
        ReadOnlySpan<double> positions = places.Positions;
        for (int start = 0, end; start < keys.Length; start = end)
        {
            int chromosome = chromosomes[start];
            end = chromosomes[start..].IndexOfAnyExcept(chromosome) is >= 0 and var run ? start + run : keys.Length;
            if (chromosome < 0)
                continue;
            if (tracks[chromosome] is { } track)
                Placed += track.Add(positions[start..end], keys[start..end]);
            else
                AddToOthers(positions[start..end], keys[start..end]);
        }
    }

    public void Save(Slots slots)
    {
        slots.Put(SavedTotals, new Totals(Tracks.Count, Placed, others));
        foreach ((int index, (string chromosome, Track track)) in Tracks.Index())
        {
            slots.Put<byte>(SavedName[index], Encoding.UTF8.GetBytes(chromosome));
            track.Points.Save(slots.Within($"track{index}"));
        }
    }

    public void Merge(Slots slots)
    {
        Totals totals = slots.Get(SavedTotals).Single();
        Placed += totals.Placed;
        others.Merge(totals.Others);
        for (int index = 0; index < totals.Tracks; index++)
        {
            string chromosome = Encoding.UTF8.GetString(slots.Get(SavedName[index]).ToArray());
            TrackPoints points = TrackPoints.Load(slots.Within($"track{index}"));
            Admit(chromosome);
            if (Tracks.TryGetValue(chromosome, out Track? track))
                track.Merge(points);
            else
                AddToOthers(points.Windows);
        }
    }

    private void Admit(string name)
    {
        if (Tracks.Count == MostTracks && Chromosome.Order.Compare(name, Tracks.Keys[^1]) > 0)
            return;
        if (!Tracks.ContainsKey(name))
            Tracks.Add(name, new Track());
        if (Tracks.Count <= MostTracks)
            return;
        AddToOthers(Tracks.Values[^1].Windows);
        Tracks.RemoveAt(MostTracks);
    }

    private void AddToOthers(ReadOnlySpan<double> positions, ReadOnlySpan<double> keys)
    {
        for (int row = 0; row < keys.Length; row++)
        {
            if (!Places.IsUsable(positions[row]) || double.IsNaN(keys[row]))
                continue;
            Placed++;
            others.Add(0, keys[row]);
        }
    }

    private void AddToOthers(Window[] windows)
    {
        foreach (Window window in windows)
            others.Merge(window);
    }
}
