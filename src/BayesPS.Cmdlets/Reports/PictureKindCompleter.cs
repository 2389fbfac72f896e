using System.Collections;
using System.Management.Automation.Language;
using BayesPS.Reporting;

namespace BayesPS.Cmdlets;

/// <summary>Completes the names of the pictures.</summary>
public sealed class PictureKindCompleter : IArgumentCompleter
{
    /// <inheritdoc/>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters) =>
        ReportCatalog.PictureNames
            .Where(name => name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(name => new CompletionResult(name, name, CompletionResultType.ParameterValue, name));
}
