namespace GenomeAdjust.Pipeline.Moments;

/// <summary>What a feature needs the job to keep, or to leave room for.</summary>
[Flags]
internal enum Need
{
    Nothing = 0,

    /// <summary>The keys, covariates and labels of the rows. Otherwise they are dropped once they are sorted.</summary>
    Rows = 1,

    /// <summary>The outcome of each family. Otherwise only the totals are kept.</summary>
    FamilyOutcomes = 2,

    /// <summary>Buffers for all columns of the inputs.</summary>
    AllColumns = 4,

    /// <summary>The types of text columns, for a typed file that holds them.</summary>
    ColumnTypes = 8,

    /// <summary>Lambda, pi0 and the global tests, where the job has one family. Any p-value can change them.</summary>
    FamilyFacts = 16,

    /// <summary>The keys and labels of the discoveries, and of all rows whose p is at most alpha.</summary>
    Discoveries = 32,

    /// <summary>The adjusted values of all rows, also where the table is not written.</summary>
    Results = 64,
}
