namespace GenomeAdjust.Tables.Messages;

/// <summary>
/// What a warning can be about. Scripts depend on these names, so none may change. Each has an entry in
/// docs/warnings.md.
/// </summary>
internal enum Concern
{
    // The files.
    EmptyInput,
    MissingInput,
    UnfinishedInput,
    VersionedTable,
    SkippedSheets,
    UncalculatedFormulas,
    HiddenRows,
    LegacyEncoding,
    HeaderMisfit,
    HeaderOrRow,
    Footer,

    // The columns.
    GuessedColumn,
    GuessedScale,
    OtherTests,
    PatternMatch,
    StatisticDisagrees,
    StatisticKind,
    OneSided,
    LogLooksPlain,
    FewDigits,
    ColumnsDisagree,
    EmptyColumn,

    // The values.
    Zeros,
    FillerZeros,
    RoundedZeros,
    PermutationZeros,
    AboveOne,
    Bounds,
    InvalidValues,

    // The rows.
    UntestedRows,
    ModelRows,
    InterceptRows,
    CombinedRows,
    RepeatedRows,
    SymmetricMatrix,
    FilteredRows,
    ChosenByOutcome,
    OtherTestCount,
    StackedFamilies,
    OwnFiltering,

    // The methods.
    DependentCovariate,
    NoNullShare,
    UnevenNulls,
    WithoutSpline,
    SmallFamilies,
    ZeroWeights,
    UnweightedFamilies,
    LinkedFolds,
    MissingPermutations,
    PermutationOrder,
    NullCut,
    NullMismatch,
    MissingResults,

    // Groups and loci.
    RowsWithoutGroup,
    UncountedGroups,
    NoShapes,
    UnusedShapes,
    ShapesDisagree,
    UnplacedRows,
    ChromosomeSpelling,
    UnmatchedRegion,
    LociDisagree,

    // The outputs and the run.
    Underflow,
    RenamedColumns,
    NestedColumns,
    UnreadableMetadata,
    OutputAmongInputs,
    RemovedTables,
    LeftoverTables,
    ChangedTables,
    WithoutEffect,
    UnknownVariable,
    WorkDiscarded,
    NoStamp,
}
