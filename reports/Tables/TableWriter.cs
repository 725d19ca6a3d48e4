namespace FtlOrleans.Reports;

/// <summary>Takes a table field by field, row after row. NaN and null are undefined values.</summary>
internal abstract class TableWriter
{
    /// <summary>Whether enough rows are held that it is time for <see cref="FlushAsync"/>.</summary>
    public abstract bool IsFull { get; }

    public abstract void Number(double value);

    public virtual void Number(RepeatedNumber number) => Number(number.Value);

    public abstract void Whole(int? value);

    /// <summary>One of the product's own ASCII words, which need no quoting.</summary>
    public abstract void Word(string? word);

    /// <summary>Any text that came from a user.</summary>
    public virtual void Label(string? text) => Word(text);

    public abstract void Flag(bool? value);

    public abstract void EndRow();

    public abstract Task FlushAsync(CancellationToken cancellation);

    /// <summary>Writes what is left. The stream stays open.</summary>
    public virtual Task CompleteAsync(CancellationToken cancellation) => FlushAsync(cancellation);
}
