namespace BayesPS.Engine;

/// <summary>Input that a model cannot use. The message says what is wrong and what to do.</summary>
public class BayesException(string errorId, string message) : Exception(message)
{
    /// <summary>A stable name for the cause; it begins PowerShell's <c>FullyQualifiedErrorId</c>.</summary>
    public string ErrorId { get; } = errorId;
}
