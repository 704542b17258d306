namespace GenomeAdjust.Pipeline.Run;

/// <summary>Where a job stands. A display may read it at any time.</summary>
internal sealed class JobProgress
{
    private readonly Lock advancing = new();
    private int tasks = 1;

    public string Stage { get; private set; } = "start";

    /// <summary>Of the current stage.</summary>
    public double Fraction { get; private set; }

    /// <summary>Starts a stage, of which this process runs some tasks.</summary>
    public void Begin(string stage, int tasks = 1) => (Stage, Fraction, this.tasks) = (stage, 0, tasks);

    /// <summary>Adds a share of one task.</summary>
    public void Advance(double share)
    {
        lock (advancing)
            Fraction = Math.Min(1, Fraction + share / tasks);
    }
}
