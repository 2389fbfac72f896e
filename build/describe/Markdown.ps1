# Writes command descriptions as the pages of docs/commands. A parameter that commands share is described once.

function ConvertTo-MarkdownText([string] $Text) {
    $escapeOutsideCode = {
        param([Text.RegularExpressions.Match] $Match)
        $Match.Length -gt 1 ? $Match.Value : "\$($Match.Value)"
    }
    [regex]::Replace($Text, '`[^`]*`|[<*]', $escapeOutsideCode)
}

function ConvertTo-MarkdownTable([string[]] $Headers, [string[][]] $Rows) {
    "| $($Headers -join ' | ') |"
    '|' + ' --- |' * $Headers.Count
    foreach ($row in $Rows) { "| $($row.ForEach({ (ConvertTo-MarkdownText $_).Replace('|', '\|') }) -join ' | ') |" }
    ''
}

function ConvertTo-ParameterTable([hashtable[]] $Parameters) {
    $rows = foreach ($parameter in $Parameters) {
        $marks = @(
            if ($parameter.Required) { 'required' }
            if ($null -ne $parameter.Position) { "position $($parameter.Position)" }
            if ($parameter.Pipeline -ne 'False') { 'from the pipeline' }
        )
        $type = $parameter.Values ? $parameter.Values -join ', ' : $parameter.Type
        , @("``-$($parameter.Name)``", ($marks ? "$type ($($marks -join ', '))" : $type), $parameter.Text)
    }
    ConvertTo-MarkdownTable 'Parameter', 'Takes', 'Meaning' @($Parameters.Count -eq 1 ? , $rows : $rows)
}

function ConvertTo-CommandPage([hashtable] $Command) {
    "# $($Command.Name)`n"
    @($Command.Synopsis) + $Command.Description | ForEach-Object { "$(ConvertTo-MarkdownText $_)`n" }
    foreach ($example in $Command.Examples) {
        "**$($example.Title)**`n`n``````powershell`n$($example.Code)`n```````n"
    }

    "## Parameters`n"
    $own, $shared = $Command.Parameters.Where({ $_.Owner -eq $Command.Type }, 'Split')
    if ($own) { ConvertTo-ParameterTable $own }
    if ($shared) {
        $names = $shared.Name | Join-String -FormatString '`-{0}`' -Separator ', '
        "[Shared parameters](shared-parameters.md): $names.`n"
    }

    foreach ($output in $Command.Outputs.Where({ $_.Properties })) {
        "## Output: $($output.Name)`n`n$(ConvertTo-MarkdownText $output.Text)`n"
        $rows = $output.Properties.ForEach({ , @("``$($_.Name)``", $_.Type, $_.Text) })
        ConvertTo-MarkdownTable 'Property', 'Type', 'Meaning' $rows
    }
}

function ConvertTo-SharedPage([hashtable[]] $Commands, [hashtable] $Comments) {
    "# Shared parameters`n`nEach command's page lists those that it takes.`n"
    $shared = $Commands.Parameters.Where({ $_.Owner.IsAbstract }) |
        Group-Object { $_.Owner.Name } |
        Sort-Object Count -Descending -Stable
    foreach ($owner in $shared) {
        "## $((Get-Summary $Comments $owner.Group[0].Owner).TrimEnd('.'))`n"
        $seen = [Collections.Generic.HashSet[string]]::new()
        ConvertTo-ParameterTable $owner.Group.Where({ $seen.Add($_.Name) })
    }
}

function Write-CommandPages([hashtable[]] $Commands, [hashtable] $Comments, [string] $Folder) {
    $introduction = "# Commands`n`n" +
    "These pages and ``Get-Help`` are generated from the cmdlets' documentation comments by ``build.ps1 Docs``.`n"
    $rows = $Commands.ForEach({ , @("[$($_.Name)]($($_.Name).md)", $_.Synopsis) })
    $table = ConvertTo-MarkdownTable 'Command', 'Does' $rows | Join-String -Separator "`n"
    $pages = @{
        'README'            = $introduction, $table
        'shared-parameters' = ConvertTo-SharedPage $Commands $Comments
    }
    foreach ($command in $Commands) { $pages[$command.Name] = ConvertTo-CommandPage $command }

    if (Test-Path -LiteralPath $Folder) { Remove-Item -LiteralPath $Folder -Recurse }
    $null = [IO.Directory]::CreateDirectory($Folder)
    foreach ($name in $pages.Keys) {
        [IO.File]::WriteAllText("$Folder/$name.md", ($pages[$name] -join "`n").TrimEnd() + "`n")
    }
}
