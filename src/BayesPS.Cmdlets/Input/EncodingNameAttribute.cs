using System.Text;

namespace BayesPS.Cmdlets;

/// <summary>Lets -Encoding take an encoding object, as PowerShell's own commands do.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class EncodingNameAttribute : ArgumentTransformationAttribute
{
    public override object Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        PipedRows.Unwrap(inputData) is Encoding encoding ? encoding.CodePage : inputData;
}
