namespace FtlOrleans.Reports;

/// <summary>The file format of the result tables.</summary>
public enum TableFormat
{
    Csv,
    Parquet,
}
