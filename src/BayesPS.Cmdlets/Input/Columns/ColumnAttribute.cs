namespace BayesPS.Cmdlets;

/// <summary>Binds a name, a script block or a calculated property to a <see cref="ColumnSelector"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ColumnAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        ColumnSelector.FromArgument(inputData);
}

/// <summary>Binds one or more names, script blocks or calculated properties to a <see cref="ColumnList"/>.</summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ColumnsAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object inputData) =>
        ColumnList.FromArgument(inputData);
}
