# tests/Fixtures/PublicInterface.txt is what users' programs may rely on. A released line never goes or changes.
# To record additions, run the tests with BAYESPS_RECORD_INTERFACE set.
BeforeAll {
    function Get-CmdletLines {
        foreach ($command in Get-Command -Module BayesPS) {
            $command.OutputType | ForEach-Object { "$command emits $($_.Name)" }
            foreach ($parameter in $command.Parameters.Values |
                Where-Object Name -NotIn ([Management.Automation.Cmdlet]::CommonParameters)) {
                $binding = @($parameter.ParameterSets.Values)[0]
                $marks = @(
                    if ($binding.IsMandatory) { 'mandatory' }
                    if ($binding.Position -ge 0) { "position $($binding.Position)" }
                    if ($binding.ValueFromPipeline) { 'piped' }
                    $parameter.Aliases | ForEach-Object { "alias $_" }
                )
                "$command -$($parameter.Name) [$($parameter.ParameterType)] $($marks -join ', ')".TrimEnd()
            }
        }
    }

    # A parameter that accepts more is no loss: these types bind every value of the released one, and convert to and
    # from it in C#.
    function Get-NarrowerLines([string[]] $Lines) {
        foreach ($line in $Lines) {
            $line.Replace('[BayesPS.Cmdlets.ColumnSelector]', '[string]')
            $line.Replace('[BayesPS.Cmdlets.ColumnList]', '[string]')
            $line.Replace('[BayesPS.Cmdlets.ColumnList]', '[string[]]')
        }
    }

    function Get-TypeLines($Types) {
        foreach ($type in $Types) {
            foreach ($member in $type.GetMembers('Public, Instance, Static, DeclaredOnly')) {
                $generated = $member.IsDefined([Runtime.CompilerServices.CompilerGeneratedAttribute], $false)
                if (-not $generated -and ($member.MemberType -eq 'Constructor' -or -not $member.IsSpecialName)) {
                    "$($type.FullName): $member"
                }
            }
        }
    }

    function Get-ErrorIdLines {
        $sources = Get-ChildItem -LiteralPath "$PSScriptRoot/../../src" -Filter *.cs -Recurse |
            ForEach-Object { [IO.File]::ReadAllText($_.FullName) }
        # An ID is the first text given to an exception or a fault, or a name of several words that stands before a
        # message.
        $patterns = '(?:Exception\(|Exception[^;{]*=>\s*new\(|Fault\([^"();]*)\s*"(\w+)",',
            '"((?:[A-Z][a-z]*){2,})"(?=(?: : "\w+")?,\s*(?:FormattableString|ErrorCategory|\$?"[^"]* [^"]* ))'
        $patterns | ForEach-Object { [regex]::Matches($sources -join '', $_) } |
            ForEach-Object { "error $($_.Groups[1].Value)" }
    }
}

Describe 'The public interface' {
    BeforeAll {
        $rows = [BayesPS.BayesFit].Assembly.GetExportedTypes() | Where-Object Namespace -EQ BayesPS
        $engine = [Reflection.Assembly]::Load('BayesPS.Engine').GetExportedTypes()
        $current = [Collections.Generic.SortedSet[string]]::new([string[]] @(
            Get-CmdletLines
            Get-TypeLines $rows
            Get-TypeLines $engine
            Get-ErrorIdLines
        ), [StringComparer]::Ordinal)
        $path = "$PSScriptRoot/../Fixtures/PublicInterface.txt"
        $recorded = [Collections.Generic.SortedSet[string]]::new([IO.File]::ReadAllLines($path),
            [StringComparer]::Ordinal)
        if ($env:BAYESPS_RECORD_INTERFACE) {
            $recorded.UnionWith($current)
            [IO.File]::WriteAllLines($path, $recorded)
        }
    }

    It 'has lost nothing' {
        $recorded.Count | Should -BeGreaterThan 500
        $offered = [Collections.Generic.HashSet[string]]::new([string[]] @(Get-NarrowerLines $current))
        $recorded.Where({ -not $offered.Contains($_) }) | Should -BeNullOrEmpty
    }

    It 'lets C# give and read <Narrow> where a parameter takes a <Wide>' -ForEach @(
        @{ Wide = 'ColumnSelector'; Narrow = [string] }
        @{ Wide = 'ColumnList'; Narrow = [string] }
        @{ Wide = 'ColumnList'; Narrow = [string[]] }
    ) {
        $conversions = ("BayesPS.Cmdlets.$Wide" -as [type]).GetMethods() | Where-Object Name -EQ op_Implicit
        $conversions.ReturnType | Should -Contain $Narrow
        $conversions.GetParameters().ParameterType | Should -Contain $Narrow
    }

    It 'has gained nothing unrecorded' {
        $current.Where({ -not $recorded.Contains($_) }) | Should -BeNullOrEmpty
    }

    It 'emits rows of plain values' {
        $rows.GetProperties() |
            Where-Object { -not ($_.PropertyType.IsValueType -or $_.PropertyType -in [string], [ValueType]) } |
            Should -BeNullOrEmpty
    }
}
