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
    public const int WindowBytes = 128 << 20;
    public const int PageBytes = 1 << 30;
    public const int PageValues = 1 << 27;
    public const long RecordBatchRows = 1L << 36;

    // Excel holds 1,048,576 rows, 16,384 columns and 32,767 characters in a cell.
    public const int SheetRows = 1 << 24;
    public const int SheetColumns = 1 << 15;
    public const int CellCharacters = 1 << 20;
    public const int XmlNodeBytes = 4 << 20;
}
