namespace GenomeAdjust.Traits;

/// <summary>What an option, or the table itself, does to the tests.</summary>
[Flags]
internal enum Trait
{
    None = 0,

    /// <summary>The tests are ranked by something other than p.</summary>
    Reranks = 1,

    /// <summary>Some tests are left out, by a rule that has seen the results.</summary>
    ChoosesByResults = 2,

    /// <summary>Other p-values are adjusted than those that were read.</summary>
    ReplacesP = 4,

    /// <summary>A family is said to have more tests than rows.</summary>
    StatesSizes = 8,

    /// <summary>A number of independent tests stands in for the size of a family.</summary>
    CountsEffectively = 16,
    SplitsFamilies = 32,
    HasSeveralColumns = 64,
    PoolsColumns = 128,
    GivesLocalFdr = 256,

    /// <summary>The groups' p-values are given, and do not come from the rows.</summary>
    ListsGroupP = 512,

    /// <summary>The large p-values were filtered out, and nothing says how many they were.</summary>
    LacksLargeP = 1024,
    GathersLoci = 2048,

    /// <summary>The weights come from the p-values of other tests.</summary>
    LearnsWeights = 4096,
}

/// <summary>What must be true of the tests for the results of an option to hold.</summary>
[Flags]
internal enum Premise
{
    None = 0,

    /// <summary>All tests of a family are there, or their number is known.</summary>
    WholeFamily = 1,

    /// <summary>The median p-value is that of all tests.</summary>
    TrueMedian = 2,

    /// <summary>Simes' inequality holds for the ranks of the p-values.</summary>
    SimesBounds = 4,

    /// <summary>Within a family, the significant rows are those below some raw p-value.</summary>
    RawThreshold = 8,

    /// <summary>A group's p-value comes from all of its tests.</summary>
    HonestGroupP = 16,

    /// <summary>Nothing else gives the groups' p-values.</summary>
    SoleGroupP = 32,

    /// <summary>Every test has a row, and so a covariate.</summary>
    EveryCovariate = 64,

    /// <summary>Nothing else favours some tests.</summary>
    SoleCovariate = 128,
    OneFamily = 256,
    OneColumn = 512,

    /// <summary>The p-values are those that another table was made from.</summary>
    UnchangedP = 1024,

    /// <summary>A stated size is that of one p column.</summary>
    SizeOfColumn = 2048,

    /// <summary>The adjusted values are p-values themselves.</summary>
    AdjustedP = 4096,

    /// <summary>The weights, if there are any, were fixed before the tests.</summary>
    FixedWeights = 8192,
}

/// <summary>What one part of a job does to the tests, and what it needs of them.</summary>
/// <param name="Name">As messages call it, which is mostly an option.</param>
/// <param name="Does">Its traits.</param>
/// <param name="Assumes">Its premises.</param>
internal sealed record Claim(string Name, Trait Does = Trait.None, Premise Assumes = Premise.None);
