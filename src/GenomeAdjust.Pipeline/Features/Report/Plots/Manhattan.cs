using System.Runtime.InteropServices;
using GenomeAdjust.Pipeline.Drawing;
using GenomeAdjust.Pipeline.Features.Report.Gathering;
using GenomeAdjust.Pipeline.Placing;
using GenomeAdjust.Pipeline.Results;
using GenomeAdjust.Tables;
using GenomeAdjust.Tables.Messages;
using GenomeAdjust.Tables.Values;

namespace GenomeAdjust.Pipeline.Features.Report.Plots;

internal static class Manhattan
{
    /// <summary>A chromosome on the axis, which runs from 0 to 1.</summary>
    private sealed record Stretch(string Name, long First, long Last, Window[] Windows)
    {
        public double Start { get; init; }

        public double Width { get; init; }

        public double At(double position) => Start + Width * (Last > First ? (position - First) / (Last - First) : 0.5);

        /// <summary>Windows that share a column of dots are merged first, which leaves far fewer points.</summary>
        public IEnumerable<Point> Points()
        {
            var columns = new Dictionary<int, Window>();
            for (int i = 0; i < Windows.Length; i++)
            {
                int column = (int)(At(Windows[i].PeakPosition) * Chart.DotColumns);
                ref Window merged = ref CollectionsMarshal.GetValueRefOrAddDefault(columns, column, out bool exists);
                if (exists)
                    merged.Merge(Windows[i]);
                else
                    merged = Windows[i];
            }
            return columns.Values.SelectMany(
                window => window.Keys(),
                (window, key) => new Point(At(window.PeakPosition), Axis.Height(key))
            );
        }
    }

    public static Html Draw(ColumnView view)
    {
        Genome genome = view.Data.Genome;
        if (genome.Placed == 0 || view.Data.Fault is not null)
            return Html.Nothing;
        Stretch[] stretches = [.. LayOut(genome)];
        IEnumerable<double> heights = view.Data.Profile.Raw.Ascending.Select(bin => Axis.Height(bin.Smallest));
        double[] guides = [.. new[] { Clumping.GenomeWide, view.LocusThreshold }.Distinct()];
        var chart = new Chart(
            stretches is [var only] && only.Last > only.First ? Positions(only) : Chromosomes(stretches),
            Axis.Significance($"−log₁₀ {view.P}", heights.Concat(guides.Select(Axis.Height)))
        );
        string size = genome.Placed <= ColumnSection.FewPoints ? " large" : "";
        chart.Dots("odd" + size, stretches.Where((_, index) => index % 2 == 0).SelectMany(odd => odd.Points()));
        chart.Dots("even" + size, stretches.Where((_, index) => index % 2 == 1).SelectMany(even => even.Points()));
        foreach (
            (int index, MethodSummary method) in view
                .Summary.Methods.Append(view.Summary.ByThreshold)
                .OfType<MethodSummary>()
                .Index()
        )
        {
            double cutoff = method.Cutoff;
            if (double.IsNaN(cutoff))
                continue;
            string style = $"cutoff {StyleSheet.Colour(index)} dash{(index + index / StyleSheet.Colours) % 3}";
            chart.Horizontal(style, Axis.Height(cutoff));
            chart.Legend(style, $"{method.Method.Title}: {Numbers.P(cutoff)}");
        }
        foreach (double guide in guides)
        {
            string style = guide == Clumping.GenomeWide ? "guide" : "guide dash2";
            chart.Horizontal(style, Axis.Height(guide));
            chart.Legend(style, $"{(guide == Clumping.GenomeWide ? "genome-wide" : "loci")}: {Numbers.P(guide)}");
        }
        NameLoci(chart, view, stretches);
        return chart.Figure("manhattan", "Manhattan plot", Caption(view, genome));
    }

    private static void NameLoci(Chart chart, ColumnView view, Stretch[] stretches)
    {
        foreach (TopHit lead in view.Data.Hits.Where(hit => hit.Key <= view.LocusThreshold))
        {
            if (Array.Find(stretches, stretch => stretch.Name == lead.Chromosome) is not { } chromosome)
                continue;
            string? name = lead
                .Labels?.Find(label =>
                    label.IsName
                    && !NumberText.IsMissing(label.Text)
                    && !view.Options.By.Any(by => Table.SameName(by, label.Column))
                )
                ?.Text;
            chart.Name(
                new(chromosome.At(lead.Position), Axis.Height(lead.Key)),
                Html.Clip(name ?? $"{lead.Chromosome}:{lead.Position}", 20)
            );
        }
    }

    private static string Caption(ColumnView view, Genome genome) =>
        string.Join(
            ' ',
            new[]
            {
                view.Summary.Results.All(method => method.Discoveries == 0)
                    ? "No method rejects anything, so there is no cut-off."
                    : "A coloured line marks the largest p-value that a method rejects.",
                view.HasOneCutoff
                    ? null
                    : "With families, weights or a filter, not all points above it are discoveries.",
                genome.Others.IsEmpty ? null : $"Contigs after the first {Genome.MostTracks} share the last column.",
                genome.Placed == view.Present
                    ? null
                    : "Left out, with no chromosome or position: "
                        + $"{Wording.Count(view.Present - genome.Placed, "p-value")}.",
            }.OfType<string>()
        );

    private static IEnumerable<Stretch> LayOut(Genome genome)
    {
        const double LeastShare = 0.004;
        const double Gap = 0.005;
        List<Stretch> all =
        [
            .. genome
                .Tracks.Select(track => new Stretch(
                    track.Key,
                    track.Value.First,
                    track.Value.Last,
                    track.Value.Windows
                ))
                .Where(stretch => stretch.Windows.Length > 0),
        ];
        if (!genome.Others.IsEmpty)
            all.Add(new Stretch("other", 0, 0, [genome.Others]));

        double length = all.Sum(stretch => stretch.Last - stretch.First + 1.0);
        double Share(Stretch stretch) => Math.Max(LeastShare, (stretch.Last - stretch.First + 1) / length);
        double total = all.Sum(Share) + Gap * (all.Count + 1);
        double start = Gap;
        foreach (Stretch stretch in all)
        {
            yield return stretch with
            {
                Start = start / total,
                Width = Share(stretch) / total,
            };
            start += Share(stretch) + Gap;
        }
    }

    /// <summary>Labels each chromosome that has room. A narrow screen has a third as much.</summary>
    private static Axis Chromosomes(Stretch[] stretches)
    {
        const double HalfLetter = 0.0056;
        const double NarrowHalfLetter = 3 * HalfLetter;
        List<Tick> ticks = [];
        double free = -1;
        double freeIfNarrow = -1;
        foreach (Stretch stretch in stretches)
        {
            string name = Html.Clip(stretch.Name, 12);
            double middle = stretch.Start + stretch.Width / 2;
            if (middle - name.Length * HalfLetter < free)
                continue;
            bool isMinor = middle - name.Length * NarrowHalfLetter < freeIfNarrow;
            ticks.Add(new Tick(middle, name, isMinor));
            free = middle + name.Length * HalfLetter;
            if (!isMinor)
                freeIfNarrow = middle + (name.Length + 1) * NarrowHalfLetter;
        }
        return new Axis("chromosome", share => share, [.. ticks]);
    }

    private static Axis Positions(Stretch only)
    {
        long step = (long)Axis.RoundStep(Math.Max(1, (only.Last - only.First) / 5.0));
        (double unit, string unitName) = step >= 10_000 ? (1e6, "Mb") : (1, "bp");
        List<Tick> ticks = [];
        for (long position = (only.First + step - 1) / step * step; position <= only.Last; position += step)
            ticks.Add(new Tick(only.At(position), $"{position / unit:#,0.##}", unit == 1 && ticks.Count % 2 == 1));
        return new Axis($"position on chromosome {only.Name} ({unitName})", share => share, [.. ticks]);
    }
}
