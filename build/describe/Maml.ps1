# Writes command descriptions as MAML, the format that Get-Help reads.

function ConvertTo-MamlText([string] $Text) { [Security.SecurityElement]::Escape($Text.Replace('`', '')) }

function ConvertTo-MamlDescription([string[]] $Paragraphs) {
    $body = -join $Paragraphs.ForEach({ "<maml:para>$(ConvertTo-MamlText $_)</maml:para>" })
    "<maml:description>$body</maml:description>"
}

function ConvertTo-MamlParameter([hashtable] $Parameter) {
    $values = -join $Parameter.Values.ForEach({
            "<command:parameterValue required='false' variableLength='false'>$_</command:parameterValue>"
        })
    $aliases = $Parameter.Aliases ? $Parameter.Aliases -join ', ' : 'none'
    $required = "$($Parameter.Required)".ToLower()
    $globbing = "$($Parameter.Wildcards)".ToLower()
    $argument = "<command:parameterValue required='true'>$($Parameter.Type)</command:parameterValue>"
    "<command:parameter required='$required' globbing='$globbing' " +
    "pipelineInput='$($Parameter.Pipeline)' position='$($Parameter.Position ?? 'named')' aliases='$aliases'>" +
    "<maml:name>$($Parameter.Name)</maml:name>$(ConvertTo-MamlDescription $Parameter.Text)" +
    ($values ? "<command:parameterValueGroup>$values</command:parameterValueGroup>" : '') +
    ($Parameter.Type -eq 'switch' ? '' : $argument) +
    "<dev:type><maml:name>$($Parameter.Type)</maml:name></dev:type></command:parameter>"
}

function Get-WhatIfParameters {
    $texts = [ordered]@{
        WhatIf  = 'Says which file would be written, and writes nothing.'
        Confirm = 'Asks before writing.'
    }
    foreach ($name in $texts.Keys) {
        @{
            Name      = $name
            Text      = $texts[$name]
            Type      = 'switch'
            Required  = $false
            Position  = $null
            Pipeline  = 'False'
            Wildcards = $false
            Aliases   = @()
            Values    = @()
        }
    }
}

function ConvertTo-MamlCommand([hashtable] $Command) {
    $verb, $noun = $Command.Name -split '-'
    $all = $Command.Parameters + @(if ($Command.CanWhatIf) { Get-WhatIfParameters })
    $sorted = $all | Sort-Object { $_.Position ?? [int]::MaxValue } -Stable
    $parameters = -join ($sorted | ForEach-Object { ConvertTo-MamlParameter $_ })
    $outputs = foreach ($output in $Command.Outputs) {
        $lines = @($output.Text) + $output.Properties.ForEach({ "$($_.Name): $($_.Text)" })
        "<command:returnValue><dev:type><maml:name>$($output.Name)</maml:name></dev:type>" +
        "$(ConvertTo-MamlDescription ($lines -join "`n"))</command:returnValue>"
    }
    $number = 0
    $examples = foreach ($example in $Command.Examples) {
        $number++
        "<command:example><maml:title>Example ${number}: $(ConvertTo-MamlText $example.Title)</maml:title>" +
        "<dev:code>$([Security.SecurityElement]::Escape($example.Code))</dev:code>" +
        '<dev:remarks><maml:para /></dev:remarks></command:example>'
    }
    "<command:command><command:details><command:name>$($Command.Name)</command:name>" +
    "<command:verb>$verb</command:verb><command:noun>$noun</command:noun>" +
    "$(ConvertTo-MamlDescription $Command.Synopsis)</command:details>" +
    (ConvertTo-MamlDescription $Command.Description) +
    "<command:syntax><command:syntaxItem><maml:name>$($Command.Name)</maml:name>$parameters" +
    '</command:syntaxItem></command:syntax>' +
    "<command:parameters>$parameters</command:parameters>" +
    "<command:returnValues>$(-join $outputs)</command:returnValues>" +
    "<command:examples>$(-join $examples)</command:examples>" +
    '<command:relatedLinks><maml:navigationLink><maml:linkText>about_BayesPS</maml:linkText><maml:uri />' +
    '</maml:navigationLink></command:relatedLinks></command:command>'
}

function ConvertTo-Maml([hashtable[]] $Commands) {
    $schema = 'http://schemas.microsoft.com/maml'
    "<?xml version='1.0' encoding='utf-8'?>`n" +
    "<helpItems schema='maml' xmlns='http://msh' xmlns:maml='$schema/2004/10' " +
    "xmlns:command='$schema/dev/command/2004/10' xmlns:dev='$schema/dev/2004/10'>`n" +
    "$($Commands.ForEach({ ConvertTo-MamlCommand $_ }) -join "`n")`n</helpItems>`n"
}
