using BayesPS.Data;
using BayesPS.Engine;

namespace BayesPS.Cmdlets;

/// <summary>What every command shares: stable errors, progress, Ctrl+C and the way rows go out.</summary>
public abstract partial class BayesCmdlet : PSCmdlet, IDisposable
{
    private const int PollMilliseconds = 100;
    private const int PollsPerProgress = 4;

    private readonly CancellationTokenSource stopping = new();

    private protected CancellationToken Cancellation => stopping.Token;

    /// <inheritdoc/>
    public void Dispose()
    {
        // Work may still hold the token, so the source is cancelled rather than disposed.
        stopping.Cancel();
        GC.SuppressFinalize(this);
    }

    /// <inheritdoc/>
    protected sealed override void BeginProcessing() => Guard(static cmdlet => cmdlet.Begin());

    /// <inheritdoc/>
    protected sealed override void ProcessRecord() => Guard(static cmdlet => cmdlet.Process());

    /// <inheritdoc/>
    protected sealed override void EndProcessing() => Guard(static cmdlet => cmdlet.End());

    /// <inheritdoc/>
    protected sealed override void StopProcessing() => stopping.Cancel();

    /// <summary>The record for a fault in the user's input, or null for any other exception.</summary>
    private protected static ErrorRecord? Describe(Exception failure, string? group = null)
    {
        var (id, category) = failure switch
        {
            BayesException model => (model.ErrorId, ErrorCategory.InvalidData),
            DataException data => (data.ErrorId, ErrorCategory.InvalidData),
            FileNotFoundException or DirectoryNotFoundException => ("FileNotFound", ErrorCategory.ObjectNotFound),
            IOException or UnauthorizedAccessException => ("FileNotAccessible", ErrorCategory.OpenError),
            OutOfMemoryException => ("OutOfMemory", ErrorCategory.LimitsExceeded),
            _ => (null, ErrorCategory.NotSpecified),
        };
        if (id is null)
        {
            return null;
        }

        if (failure is OutOfMemoryException)
        {
            long megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
            failure = new BayesException(
                id,
                $"The work needs more than the {megabytes:N0} MB of memory that this process may use. "
                + "Give it fewer rows, columns or draws, or lower -ThrottleLimit.");
        }

        if (group is not null)
        {
            failure = new BayesException(id, $"Group '{group}': {failure.Message}");
        }

        return new ErrorRecord(failure, id, category, group);
    }

    /// <summary>Stops the command if its parameters conflict.</summary>
    private protected static void Refuse(bool conflict, string remedy)
    {
        if (conflict)
        {
            throw new BayesException("ConflictingParameters", remedy);
        }
    }

    private protected virtual void Begin()
    {
    }

    private protected virtual void Process()
    {
    }

    private protected virtual void End()
    {
    }

    private protected bool IsBound(string parameter) => MyInvocation.BoundParameters.ContainsKey(parameter);

    /// <summary>Writes a row, with the default view that suits it.</summary>
    private protected void Emit(object row) => Emit(row, null);

    private protected void Emit(object row, string? variant)
    {
        Cancellation.ThrowIfCancellationRequested();
        WriteObject(DefaultView.Apply(row, variant));
    }

    /// <summary>Runs long work off the pipeline thread, which stays free to show progress and to hear Ctrl+C.</summary>
    private protected T Run<T>(string activity, Func<IProgress<WorkProgress>, T> work)
    {
        var relay = new ProgressRelay();
        var task = Task.Factory.StartNew(
            () => work(relay), Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return Await(activity, task, relay, () => relay.Fraction);
    }

    private protected T Await<T>(string activity, Task<T> task, ProgressRelay relay, Func<double?> fraction)
    {
        int polls = 0;
        try
        {
            while (Task.WaitAny([task], PollMilliseconds, Cancellation) < 0)
            {
                relay.Drain(WriteVerbose);
                polls++;
                if (polls % PollsPerProgress == 0)
                {
                    WriteProgress(ProgressOf(activity, fraction()));
                }
            }

            relay.Drain(WriteVerbose);
            return task.GetAwaiter().GetResult();
        }
        finally
        {
            if (polls >= PollsPerProgress && !Cancellation.IsCancellationRequested)
            {
                WriteProgress(new ProgressRecord(0, activity, "Done") { RecordType = ProgressRecordType.Completed });
            }
        }
    }

    private static ProgressRecord ProgressOf(string activity, double? fraction) => fraction is { } done
        ? new(0, activity, $"{done:P0}") { PercentComplete = (int)(100 * Math.Clamp(done, 0, 1)) }
        : new(0, activity, "Working") { PercentComplete = -1 };

    private void Guard(Action<BayesCmdlet> step)
    {
        try
        {
            step(this);
        }
        catch (OperationCanceledException) when (Cancellation.IsCancellationRequested)
        {
            throw new PipelineStoppedException();
        }
        catch (Exception failure) when (Describe(failure) is { } record)
        {
            ThrowTerminatingError(record);
        }
    }
}
