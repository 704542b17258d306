namespace GenomeAdjust.Pipeline.Rows;

/// <summary>What keeps the p-values that were read from standing for their whole family.</summary>
[Flags]
internal enum Lack
{
    Nothing = 0,

    /// <summary>The large p-values were filtered out.</summary>
    LargeP = 1,

    /// <summary>The table's writer counted more tests.</summary>
    Tests = 2,

    /// <summary>Some zeros are no tiny p-values.</summary>
    SmallP = 4,
}
