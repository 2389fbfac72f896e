# Reads the cmdlets' documentation comments, the one source of Get-Help and of docs/commands.
# Text comes out with `code` in backticks.

function Import-Comments([string] $Path) {
    $document = [xml]::new()
    $document.PreserveWhitespace = $true
    $document.Load($Path)
    $comments = @{}
    foreach ($member in $document.SelectNodes('//member')) { $comments[$member.GetAttribute('name')] = $member }
    $comments
}

function ConvertFrom-Comment([Xml.XmlNode] $Node) {
    if (-not $Node) { return '' }
    $parts = foreach ($child in $Node.ChildNodes) {
        switch ($child.get_Name()) {
            'c' { "``$($child.InnerText)``" }
            'see' { '`{0}`' -f (($child.GetAttribute('cref') + $child.GetAttribute('langword')) -replace '\(.*' -replace '^.*[.:]') }
            default { $child.InnerText }
        }
    }
    (-join $parts -replace '\s+', ' ').Trim()
}

function Get-Summary([hashtable] $Comments, [Reflection.MemberInfo] $Member) {
    $key = $Member -is [type] ? "T:$($Member.FullName)" : "P:$($Member.DeclaringType.FullName).$($Member.Name)"
    $summary = $Comments[$key] ? (ConvertFrom-Comment $Comments[$key]['summary']) : ''
    if ($summary -or $Member -is [type]) { return $summary }

    # An <inheritdoc/> takes the text of the base class or interface.
    foreach ($ancestor in @($Member.DeclaringType.BaseType) + $Member.DeclaringType.GetInterfaces()) {
        if ($ancestor -and ($inherited = $ancestor.GetProperty($Member.Name))) { return Get-Summary $Comments $inherited }
    }
    ''
}

function Get-TypeLabel([type] $Type) {
    $Type = [Nullable]::GetUnderlyingType($Type) ?? $Type
    if ($Type.IsEnum) { $Type.Name } else { [Management.Automation.LanguagePrimitives]::ConvertTo($Type, [string]) -replace '^.*\.' }
}

function Get-ParameterDescription([Management.Automation.ParameterMetadata] $Parameter, [Reflection.PropertyInfo] $Property, [hashtable] $Comments) {
    $binding = @($Parameter.ParameterSets.Values)[0]
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $set = $Parameter.Attributes.Where({ $_.PSObject.Properties['ValidValues'] })
    @{
        Name      = $Parameter.Name
        Type      = Get-TypeLabel $type
        Text      = Get-Summary $Comments $Property
        Owner     = $Property.DeclaringType
        Required  = $binding.IsMandatory
        Position  = $binding.Position -ge 0 ? $binding.Position : $null
        Pipeline  = $binding.ValueFromPipeline ? 'True (ByValue)' : $binding.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
        Wildcards = [bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
        Aliases   = @($Parameter.Aliases)
        Values    = @($type.IsEnum ? $type.GetEnumNames() : $set ? $set[0].ValidValues : @())
    }
}

function Get-OutputDescription([Management.Automation.PSTypeName] $Output, [hashtable] $Comments) {
    $ours = $Output.Type -and $Output.Type.Namespace -eq 'BayesPS'
    @{
        Name       = $Output.Name
        Text       = $ours ? (Get-Summary $Comments $Output.Type) : $Output.Type -in $null, [psobject] ? 'Rows with the columns that the description gives.' : ''
        Properties = @(if ($ours) { $Output.Type.GetProperties() | ForEach-Object { @{ Name = $_.Name; Type = Get-TypeLabel $_.PropertyType; Text = Get-Summary $Comments $_ } } })
    }
}

function Get-CommandDescription([Management.Automation.CmdletInfo] $Cmdlet, [hashtable] $Comments) {
    $type = $Cmdlet.ImplementingType
    $comment = $Comments["T:$($type.FullName)"]
    $paragraphs = $comment.SelectNodes('remarks/para')
    $parameters = foreach ($property in $type.GetProperties()) {
        if ($property.IsDefined([Parameter], $true)) { Get-ParameterDescription $Cmdlet.Parameters[$property.Name] $property $Comments }
    }
    $examples = foreach ($example in $comment.SelectNodes('example')) {
        $lines = $example['code'].InnerText.Trim("`r", "`n").TrimEnd() -split '\r?\n'
        $margin = ($lines -match '\S' | ForEach-Object { $_.Length - $_.TrimStart().Length } | Measure-Object -Minimum).Minimum
        @{ Title = ConvertFrom-Comment $example['summary']; Code = $lines -replace "^ {0,$margin}" -join "`n" }
    }
    @{
        Name        = $Cmdlet.Name
        Type        = $type
        Synopsis    = Get-Summary $Comments $type
        Description = @(($paragraphs.Count ? $paragraphs : $comment.SelectNodes('remarks')) | ForEach-Object { ConvertFrom-Comment $_ })
        Parameters  = @($parameters)
        CanWhatIf   = $Cmdlet.Parameters.ContainsKey('WhatIf')
        Outputs     = @($Cmdlet.OutputType | ForEach-Object { Get-OutputDescription $_ $Comments })
        Examples    = @($examples)
    }
}
