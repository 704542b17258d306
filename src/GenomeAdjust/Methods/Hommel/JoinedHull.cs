using System.Runtime.CompilerServices;
using GenomeAdjust.Engine.Store;

namespace GenomeAdjust.Methods.Hommel;

/// <summary>The vertices of one slice's hull that remain in the family's.</summary>
internal record struct Section(int Start, int Count);

/// <summary>
/// The hull of a family, as sections of the hulls of its slices. On convex input every point is a vertex, so it is
/// never held whole: vertices are read in windows, as they are needed.
/// </summary>
internal sealed class JoinedHull
{
    private const int WindowBits = 8;
    private const int Windows = 16;
    private readonly IReadOnlyList<Blob> parts;
    private readonly Section[] sections;
    private readonly long[] before;
    private readonly (long Number, Vertex[]? Vertices)[] windows = [];
    private readonly Vertex[]? whole;

    public JoinedHull(Vertex[] vertices, int count) =>
        (parts, sections, before, whole, Count) = ([], [], [], vertices, count);

    public JoinedHull(IReadOnlyList<Blob> parts, Section[] sections)
    {
        this.parts = parts;
        this.sections = sections;
        before = new long[sections.Length];
        for (int part = 0; part < sections.Length; part++)
            (before[part], Count) = (Count, Count + sections[part].Count);
        windows = new (long, Vertex[]?)[Windows];
    }

    public long Count { get; }

    public Vertex this[long index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (whole is not null)
                return whole[index];
            long number = index >> WindowBits;
            ref var window = ref windows[number & (Windows - 1)];
            if (window.Vertices is null || window.Number != number)
                window = (number, Load(number, window.Vertices));
            return window.Vertices[index & ((1 << WindowBits) - 1)];
        }
    }

    /// <summary>
    /// Joins hulls from left to right, dropping vertices on both sides of each seam until it is convex.
    /// </summary>
    public static Section[] Join(IReadOnlyList<Blob> parts)
    {
        Section[] sections = [.. parts.Select(part => new Section(0, part.Count<Vertex>()))];
        var kept = new List<int>();
        Vertex At(int part, int index) => parts[part].One<Vertex>(sections[part].Start + index);
        Vertex Last() => At(kept[^1], sections[kept[^1]].Count - 1);
        Vertex? BeforeLast() =>
            sections[kept[^1]].Count > 1 ? At(kept[^1], sections[kept[^1]].Count - 2)
            : kept.Count > 1 ? At(kept[^2], sections[kept[^2]].Count - 1)
            : null;

        for (int part = 0; part < parts.Count; part++)
        {
            ref Section right = ref sections[part];
            while (right.Count > 0 && kept.Count > 0)
            {
                Vertex last = Last();
                Vertex first = At(part, 0);
                if (last.Key == first.Key || (BeforeLast() is { } earlier && !LowerHull.IsCorner(earlier, last, first)))
                {
                    if (--sections[kept[^1]].Count == 0)
                        kept.RemoveAt(kept.Count - 1);
                }
                else if (right.Count > 1 && !LowerHull.IsCorner(last, first, At(part, 1)))
                {
                    right = new Section(right.Start + 1, right.Count - 1);
                }
                else
                {
                    break;
                }
            }
            if (right.Count > 0)
                kept.Add(part);
        }
        return sections;
    }

    private Vertex[] Load(long number, Vertex[]? vertices)
    {
        vertices ??= new Vertex[1 << WindowBits];
        long index = number << WindowBits;
        Span<Vertex> rest = vertices.AsSpan(0, (int)Math.Min(vertices.Length, Count - index));
        int found = Array.BinarySearch(before, index);
        for (int part = found >= 0 ? found : ~found - 1; !rest.IsEmpty; part++)
        {
            int skipped = (int)(index - before[part]);
            int taken = Math.Min(rest.Length, sections[part].Count - skipped);
            parts[part].Read(sections[part].Start + skipped, rest[..taken]);
            rest = rest[taken..];
            index += taken;
        }
        return vertices;
    }
}
