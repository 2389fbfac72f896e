using System.Collections.Concurrent;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>Keeps what working threads report until the pipeline thread, which alone may write, collects it.</summary>
internal sealed class ProgressRelay : IProgress<WorkProgress>
{
    private readonly ConcurrentQueue<string> notes = new();
    private double fraction = double.NaN;

    public double? Fraction
    {
        get
        {
            double share = Volatile.Read(ref fraction);
            return double.IsNaN(share) ? null : share;
        }
    }

    public void Report(WorkProgress value)
    {
        if (value.Fraction is { } share)
        {
            Volatile.Write(ref fraction, share);
        }

        if (value.Note is { } note)
        {
            notes.Enqueue(note);
        }
    }

    public void Drain(Action<string> write)
    {
        while (notes.TryDequeue(out string? note))
        {
            write(note);
        }
    }
}
