namespace BayesPS.Data;

/// <summary>Data that cannot be read as asked. The message says what is wrong, where, and what to do.</summary>
internal sealed class DataException(string errorId, string message) : Exception(message)
{
    public string ErrorId { get; } = errorId;
}
