using System.Collections;
using System.Management.Automation.Language;

namespace BayesPS.Cmdlets;

/// <summary>Completes the names of the bundled data sets.</summary>
public sealed class DataSetCompleter : IArgumentCompleter
{
    /// <inheritdoc/>
    public IEnumerable<CompletionResult> CompleteArgument(
        string commandName,
        string parameterName,
        string wordToComplete,
        CommandAst commandAst,
        IDictionary fakeBoundParameters) =>
        DataSet.All
            .Where(set => set.Name.StartsWith(wordToComplete.Trim('\'', '"'), StringComparison.OrdinalIgnoreCase))
            .Select(
                set => new CompletionResult(set.Name, set.Name, CompletionResultType.ParameterValue, set.Description));
}
