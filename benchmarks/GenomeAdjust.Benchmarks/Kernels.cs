using System.Text;
using BenchmarkDotNet.Attributes;
using GenomeAdjust.Engine;
using GenomeAdjust.Numerics;
using GenomeAdjust.Tables.Compression;
using GenomeAdjust.Tables.Values;
using Snappier;

namespace GenomeAdjust.Benchmarks;

public class LibraryCall
{
    private readonly double[] p = Inputs.Make(10_000_000);

    [Params("bh", "holm", "hommel", "finner")]
    public string Name { get; set; } = "";

    [Benchmark]
    public double[] Adjust() => PValues.Adjust(p, Method.Parse(Name));
}

/// <summary>One range of the usual size. Each call takes other keys, so that no branch can be learnt.</summary>
public class Sort
{
    private const int Size = 1 << 15;
    private const int Ranges = 64;
    private readonly double[] keys = [.. Inputs.Make(2 * Size * Ranges).Where(p => p > 0).Select(p => 0.3 + p / 300)];
    private readonly double[] sorted = new double[Size];
    private readonly int[] order = new int[Size];
    private int next;

    private ReadOnlySpan<double> Fresh => keys.AsSpan(next++ % Ranges * Size, Size);

    [Benchmark(Baseline = true)]
    public void ArraySort()
    {
        Fresh.CopyTo(sorted);
        Array.Sort(sorted, order);
    }

    [Benchmark]
    public void Radix() => KeySort.Sort(Fresh, sorted, order);
}

public class RunningMinimum
{
    private readonly double[] source = [.. Inputs.Make(1 << 12).Where(p => p > 0)];
    private readonly double[] values = new double[1 << 12];

    [Params(1, 2, 4, 8)]
    public int Lanes { get; set; }

    [GlobalSetup]
    public void ChooseWidth() => VectorWidth.Lanes = Lanes;

    [Benchmark]
    public void FromEnd()
    {
        source.CopyTo(values, 0);
        RunningExtreme.MinFromEnd(values, 1);
    }
}

public class Digits
{
    private readonly double[] values = [.. Inputs.Make(1 << 16).Where(p => p > 0)];
    private readonly byte[] text = new byte[CellText.LongestNumber];
    private int next;

    private double Fresh => values[next++ & 0x7fff];

    [Benchmark(Baseline = true)]
    public bool DotNet() => Fresh.TryFormat(text, out _, default, null);

    [Benchmark]
    public int Schubfach() => ShortestDigits.Write(Fresh, text);
}

/// <summary>A page of a megabyte: ids, which Snappy shortens, or doubles, which it cannot.</summary>
public class SnappyPage
{
    private readonly byte[] page = new byte[1 << 20];
    private byte[] block = [];

    [Params("ids", "doubles")]
    public string Content { get; set; } = "";

    [GlobalSetup]
    public void Compress()
    {
        var random = new Random(1);
        random.NextBytes(page);
        for (int at = 0; Content == "ids" && at + 15 <= page.Length; at += 15)
            Encoding.ASCII.GetBytes($"\v\0\0\0rs{random.Next(100_000_000, 999_999_999)}", page.AsSpan(at));
        block = Snappy.CompressToArray(page);
    }

    [Benchmark(Baseline = true)]
    public int Snappier() => Snappy.Decompress(block, page);

    [Benchmark]
    public int Own() => SnappyBlocks.Decompress(block, page);
}
