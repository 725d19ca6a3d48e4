using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using ExcelDataReader.Exceptions;
using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>Reads one sheet of an Excel workbook. A formula gives the value that was last computed for it.</summary>
internal static class Workbook
{
    private const string Format = "workbook";

    /// <summary>Opens a zip archive, which is what an .xlsx file is.</summary>
    public static TableFile OpenZipped(Stream file, string source, TableRequest request)
    {
        // The runtime never unpacks more of an entry than the size that the archive states.
        double unpacked = Unpacking.Guard(() => StatedSize(file, source), source, Format);
        Unpacking.CheckRatio(unpacked, file.Length, source);
        Unpacking.CheckHeld(unpacked, source);
        file.Position = 0;
        return Open(file, source, request);
    }

    public static TableFile Open(Stream file, string source, TableRequest request)
    {
        var reader = Unpacking.Guard(() => OpenAtSheet(file, source, request), source, Format);
        var text = Unpacking.Limited(CsvText.Of(RowsToEnd(reader)), () => file.Length, source, Format);
        return new(text, reader.Name);
    }

    private static double StatedSize(Stream file, string source)
    {
        using var archive = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        if (!archive.Entries.Any(entry => entry.Name.Equals("workbook.xml", StringComparison.OrdinalIgnoreCase)))
        {
            throw new BadInputException($"{source}: this is a zip archive, but no .xlsx workbook. "
                + "Unpack it, or save it as .xlsx or CSV.");
        }

        return archive.Entries.Sum(entry => (double)entry.Length);
    }

    private static IExcelDataReader OpenAtSheet(Stream file, string source, TableRequest request)
    {
        var reader = CreateReader(file, source);
        int chosen = Choose(Survey(reader, request), source, request).Number;
        reader.Reset();
        for (int number = 1; number < chosen; number++)
        {
            reader.NextResult();
        }

        return reader;
    }

    private static IExcelDataReader CreateReader(Stream file, string source)
    {
        // The library asks for Windows-1252 even where it does not need it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return ExcelReaderFactory.CreateReader(file, new ExcelReaderConfiguration { LeaveOpen = true });
        }
        catch (InvalidPasswordException)
        {
            throw new BadInputException($"{source}: the workbook has a password. Save a copy without one.");
        }
    }

    private static List<Sheet> Survey(IExcelDataReader reader, TableRequest request)
    {
        List<Sheet> sheets = [];
        do
        {
            var firstCells = Rows(reader).Take(TableLayout.SearchedRows).SelectMany(row => row);
            bool hasKnownName = firstCells.OfType<string>().Any(text => request.IsKnown(text.Trim()));
            bool isShown = reader.VisibleState is null or "visible" && reader.FieldCount > 0;
            sheets.Add(new(sheets.Count + 1, reader.Name, isShown, hasKnownName));
        }
        while (reader.NextResult());

        return sheets;
    }

    /// <summary>The sheet that was named, or the only one that could be meant.</summary>
    private static Sheet Choose(List<Sheet> sheets, string source, TableRequest request)
    {
        if (request.Sheet?.Trim() is { } asked)
        {
            return sheets.Find(sheet => sheet.Name.Trim().Equals(asked, StringComparison.OrdinalIgnoreCase))
                ?? sheets.Find(sheet => sheet.Number.ToString(CultureInfo.InvariantCulture) == asked)
                ?? throw new BadInputException($"{source}: there is no sheet '{asked}'. Use {Names(sheets)}.");
        }

        var shown = sheets.FindAll(sheet => sheet.IsShown);
        var likely = shown.FindAll(sheet => sheet.HasKnownName);
        return (likely.Count > 0 ? likely : shown) switch
        {
            [] => throw new BadInputException($"{source}: every sheet of the workbook is empty or hidden."),
            [var only] => only,
            var several => throw new BadInputException(
                $"{source}: several sheets would do. Choose {Names(several)} with {request.SheetSyntax}."),
        };
    }

    private static string Names(List<Sheet> sheets) =>
        Spelling.Join(sheets.ConvertAll(sheet => $"'{sheet.Name}'"), "or");

    private static IEnumerable<object?[]> RowsToEnd(IExcelDataReader reader)
    {
        using (reader)
        {
            foreach (object?[] row in Rows(reader))
            {
                yield return row;
            }
        }
    }

    /// <summary>The rows of the current sheet, each in the same array.</summary>
    private static IEnumerable<object?[]> Rows(IExcelDataReader reader)
    {
        object?[] row = new object?[reader.FieldCount];
        while (reader.Read())
        {
            for (int column = 0; column < row.Length; column++)
            {
                row[column] = reader.GetValue(column);
            }

            yield return row;
        }
    }

    private sealed record Sheet(int Number, string Name, bool IsShown, bool HasKnownName);
}
