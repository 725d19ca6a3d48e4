using System.Runtime.InteropServices;
using FtlOrleans.Contracts;
using Microsoft.Win32.SafeHandles;

namespace FtlOrleans.Analysis;

/// <summary>
/// Takes every outcome of one point after another, and gives back one outcome of every point. It holds a bounded block
/// of points in memory, and any earlier blocks in a temporary file.
/// </summary>
internal sealed class OutcomeSpool : IDisposable
{
    private const int UsualBlockBytes = 8 << 20;

    private readonly int pointsInBlock;

    /// <summary>By outcome, then by point.</summary>
    private readonly double[] block;
    private SafeFileHandle? file;
    private int blocksInFile;
    private int inBlock;

    public OutcomeSpool(int points, int outcomes, int blockBytes = UsualBlockBytes)
    {
        pointsInBlock = Math.Clamp(blockBytes / sizeof(double) / outcomes, 1, points);
        block = new double[pointsInBlock * outcomes];
    }

    private long BlockBytes => (long)sizeof(double) * block.Length;

    public void Add(ReadOnlySpan<double> outcomes)
    {
        if (inBlock == pointsInBlock)
        {
            WriteBlock();
        }

        for (int outcome = 0; outcome < outcomes.Length; outcome++)
        {
            block[(outcome * pointsInBlock) + inBlock] = outcomes[outcome];
        }

        inBlock++;
    }

    /// <summary>Writes an outcome's value at every point that has been added.</summary>
    public void Read(int outcome, Span<double> values)
    {
        for (int earlier = 0; earlier < blocksInFile; earlier++)
        {
            var bytes = MemoryMarshal.AsBytes(values.Slice(earlier * pointsInBlock, pointsInBlock));
            if (RandomAccess.Read(file!, bytes, (earlier * BlockBytes) + ((long)outcome * bytes.Length)) < bytes.Length)
            {
                throw Unusable(new EndOfStreamException());
            }
        }

        block.AsSpan(outcome * pointsInBlock, inBlock).CopyTo(values[(blocksInFile * pointsInBlock)..]);
    }

    public void Dispose() => file?.Dispose();

    private static InfrastructureException Unusable(Exception problem) => new(
        $"The analysis of the samples needs a temporary file in {Path.GetTempPath()}: {problem.Message} "
        + "Make room there or set TMPDIR, and ask for the results again. The runs are still stored.",
        problem);

    /// <summary>The file has no name from the start, so that a killed process leaves nothing behind.</summary>
    private static SafeFileHandle OpenTemporary()
    {
        string path = Path.GetTempFileName();
        var handle = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
        return handle;
    }

    private void WriteBlock()
    {
        try
        {
            file ??= OpenTemporary();
            RandomAccess.Write(file, MemoryMarshal.AsBytes(block.AsSpan()), blocksInFile * BlockBytes);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw Unusable(problem);
        }

        blocksInFile++;
        inBlock = 0;
    }
}
