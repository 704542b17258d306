namespace GenomeAdjust.Tables;

/// <summary>
/// Sizes past which an input is refused before anything is allocated for it. They lie well above real files.
/// </summary>
internal static class Limits
{
    public const int FooterBytes = 256 << 20;
    public const int Nesting = 100;
    public const int Columns = 200_000;
    public const int LineBytes = 32 << 20;
    public const int HeaderBytes = 64 << 20;
    public const int PageBytes = 1 << 30;
    public const int PageValues = 1 << 27;
    public const long RecordBatchRows = 1L << 36;
}
