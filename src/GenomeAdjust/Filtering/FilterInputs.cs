using System.Numerics;
using System.Runtime.InteropServices;
using GenomeAdjust.Engine;
using GenomeAdjust.Engine.Store;
using GenomeAdjust.Methods;
using GenomeAdjust.Methods.Families;
using GenomeAdjust.Numerics;

namespace GenomeAdjust.Filtering;

/// <summary>
/// The rows of a round in the three forms that independent filtering sorts. Each is made from rows whose payload is
/// the covariate, NaN where a row is no part of its family.
/// </summary>
internal static class FilterInputs
{
    /// <summary>For the round of <see cref="Contenders"/>.</summary>
    public static Adjustment SortingWithCovariates { get; } = Adjustment.Sorting with { Payload = new Carried() };

    /// <summary>The keys of <see cref="SortedCovariates"/> in place of the p-values.</summary>
    public static RoundInput Covariates(RoundInput rows) =>
        new Rekeyed(
            rows,
            (firstRow, keys) =>
            {
                using Scratch<double> buffer = Read(rows, firstRow, keys);
                ReadOnlySpan<double> covariates = buffer.Span;
                int row = 0;
                for (; row + Vector<double>.Count <= keys.Length; row += Vector<double>.Count)
                    SortedCovariates.Keys(new(keys[row..]), new(covariates[row..])).CopyTo(keys[row..]);
                for (; row < keys.Length; row++)
                    keys[row] = SortedCovariates.Keys(new(keys[row]), new(covariates[row]))[0];
            }
        );

    /// <summary>Only p-values below alpha can be discoveries, so the others need no sort.</summary>
    public static RoundInput Contenders(RoundInput rows, double alpha) =>
        new Rekeyed(
            rows,
            (firstRow, keys) =>
            {
                rows.ReadKeys(firstRow, keys);
                Doubles.KeepBelow(keys, alpha);
            }
        );

    /// <summary>The p-values whose covariate reaches the cut-off of their family.</summary>
    public static RoundInput Kept(RoundInput rows, double[] cutoffs) =>
        new Rekeyed(
            rows,
            (firstRow, keys) =>
            {
                using Scratch<double> buffer = Read(rows, firstRow, keys);
                using Scratch<int> numbers = Scratch.Of<int>(keys.Length);
                ReadOnlySpan<double> covariates = buffer.Span;
                Span<int> families = numbers.Span;
                families.Clear();
                if (cutoffs.Length > 1)
                    rows.ReadFamilies(firstRow, families);
                Keep(keys, covariates, families, cutoffs);
            }
        );

    /// <summary>A branch would be taken at random, so the bits of NaN are chosen by a mask.</summary>
    private static void Keep(
        Span<double> keys,
        ReadOnlySpan<double> covariates,
        ReadOnlySpan<int> families,
        ReadOnlySpan<double> cutoffs
    )
    {
        Span<long> bits = MemoryMarshal.Cast<double, long>(keys);
        long missing = BitConverter.DoubleToInt64Bits(double.NaN);
        for (int row = 0; row < bits.Length; row++)
            bits[row] = missing ^ ((missing ^ bits[row]) & -(covariates[row] >= cutoffs[families[row]] ? 1 : 0));
    }

    /// <summary>Fills in the keys, and returns the covariates.</summary>
    private static Scratch<double> Read(RoundInput rows, long firstRow, Span<double> keys)
    {
        rows.ReadKeys(firstRow, keys);
        Scratch<double> covariates = Scratch.Of<double>(keys.Length);
        rows.ReadPayload(firstRow, covariates.Span);
        return covariates;
    }

    /// <summary>A payload that has no part in the order.</summary>
    private sealed class Carried : Payload
    {
        public override void MakeKeys(ReadOnlySpan<double> raw, ReadOnlySpan<double> payload, Span<double> keys) =>
            raw.CopyTo(keys);

        public override Slice AddTo(Slice slice, ReadOnlySpan<double> payload) => slice;
    }
}
