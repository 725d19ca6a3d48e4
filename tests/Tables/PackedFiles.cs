using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using Parquet;
using Parquet.Schema;

namespace FtlOrleans.Tests;

/// <summary>Small gzip files, workbooks and Parquet files.</summary>
internal static class PackedFiles
{
    private const string Spreadsheet = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Gzip(string text) => Gzip(Encoding.UTF8.GetBytes(text));

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>A workbook of sheets given as CSV without quotes. A cell that starts with # is an error.</summary>
    public static byte[] Workbook(params (string Name, string Csv)[] sheets)
    {
        var entries = sheets.Select((sheet, i) => $"""<sheet name="{sheet.Name}" sheetId="{i + 1}" r:id="r{i}"/>""");
        var links = sheets.Select((_, i) =>
            $"""<Relationship Id="r{i}" Type="{Relationships}/worksheet" Target="worksheets/sheet{i}.xml"/>""");
        string book = $"""
            <workbook xmlns="{Spreadsheet}" xmlns:r="{Relationships}"><sheets>{string.Concat(entries)}</sheets>
            </workbook>
            """;
        string linksOfBook = $"""
            <Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{string.Concat(links)}
            </Relationships>
            """;
        return Zip(
        [
            ("xl/workbook.xml", book),
            ("xl/_rels/workbook.xml.rels", linksOfBook),
            .. sheets.Select((sheet, i) => ($"xl/worksheets/sheet{i}.xml", Sheet(sheet.Csv))),
        ]);
    }

    public static byte[] Zip(params (string Name, string Text)[] entries)
    {
        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in entries)
            {
                using var entry = new StreamWriter(archive.CreateEntry(name).Open());
                entry.Write(text);
            }
        }

        return packed.ToArray();
    }

    /// <summary>Parquet from CSV without quotes, in row groups of five. A column holds numbers if it can.</summary>
    public static async Task<byte[]> Parquet(string csv)
    {
        string[][] rows = Split(csv);
        bool HoldsNumbers(int column) => rows.Skip(1).All(row => row[column] == "" || IsNumber(row[column]));
        DataField[] fields =
        [
            .. rows[0].Select((name, column) =>
                new DataField(name, HoldsNumbers(column) ? typeof(double?) : typeof(string), isNullable: true)),
        ];
        using var file = new MemoryStream();
        await using (var writer = await ParquetWriter.CreateAsync(new(fields), file, cancellationToken: Wait.Token))
        {
            foreach (string[][] some in rows.Skip(1).Chunk(5))
            {
                using var group = writer.CreateRowGroup();
                foreach (var (column, field) in fields.Index())
                {
                    string[] cells = [.. some.Select(row => row[column])];
                    await (HoldsNumbers(column)
                        ? group.WriteAsync<double>(field, (ReadOnlyMemory<double?>)Array.ConvertAll(cells, Number))
                        : group.WriteAsync(field, (IReadOnlyCollection<string>)cells));
                }
            }
        }

        return file.ToArray();
    }

    private static string[][] Split(string csv) => [.. csv.TrimEnd('\n').Split('\n').Select(line => line.Split(','))];

    /// <summary>A leading zero makes a text, such as the label 001.</summary>
    private static bool IsNumber(string cell) => Number(cell) is not null && cell is not ['0', >= '0' and <= '9', ..];

    private static double? Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static string Sheet(string csv)
    {
        var rows = Split(csv).Select((cells, row) =>
        {
            var filled = cells.Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell));
            return $"""<row r="{row + 1}">{string.Concat(filled)}</row>""";
        });
        return $"""<worksheet xmlns="{Spreadsheet}"><sheetData>{string.Concat(rows)}</sheetData></worksheet>""";
    }

    private static string Cell(string place, string text) => text switch
    {
        "" => "",
        ['#', ..] => $"""<c r="{place}" t="e"><v>{text}</v></c>""",
        _ when IsNumber(text) => $"""<c r="{place}"><v>{text}</v></c>""",
        _ => $"""<c r="{place}" t="inlineStr"><is><t>{SecurityElement.Escape(text)}</t></is></c>""",
    };
}
