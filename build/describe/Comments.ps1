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
            'see' {
                $reference = $child.GetAttribute('cref') + $child.GetAttribute('langword')
                '`{0}`' -f ($reference -replace '\(.*' -replace '^.*[.:]')
            }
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
        if (-not $ancestor) { continue }
        $inherited = $ancestor.GetProperty($Member.Name)
        if ($inherited) { return Get-Summary $Comments $inherited }
    }
    ''
}

function Get-TypeLabel([type] $Type) {
    $Type = [Nullable]::GetUnderlyingType($Type) ?? $Type
    if ($Type.IsEnum) { return $Type.Name }
    [Management.Automation.LanguagePrimitives]::ConvertTo($Type, [string]) -replace '^.*\.'
}

function Get-PipelineLabel([Management.Automation.ParameterSetMetadata] $Binding) {
    if ($Binding.ValueFromPipeline) { return 'True (ByValue)' }
    $Binding.ValueFromPipelineByPropertyName ? 'True (ByPropertyName)' : 'False'
}

function Get-ParameterDescription(
    [Management.Automation.ParameterMetadata] $Parameter,
    [Reflection.PropertyInfo] $Property,
    [hashtable] $Comments
) {
    $binding = @($Parameter.ParameterSets.Values)[0]
    $type = [Nullable]::GetUnderlyingType($Parameter.ParameterType) ?? $Parameter.ParameterType
    $set = $Parameter.Attributes.Where({ $_.PSObject.Properties['ValidValues'] })
    $values = @()
    if ($type.IsEnum) { $values = $type.GetEnumNames() }
    elseif ($set) { $values = $set[0].ValidValues }
    @{
        Name      = $Parameter.Name
        Type      = Get-TypeLabel $type
        Text      = Get-Summary $Comments $Property
        Owner     = $Property.DeclaringType
        Required  = $binding.IsMandatory
        Position  = $binding.Position -ge 0 ? $binding.Position : $null
        Pipeline  = Get-PipelineLabel $binding
        Wildcards = [bool] $Parameter.Attributes.Where({ $_ -is [SupportsWildcards] })
        Aliases   = @($Parameter.Aliases)
        Values    = @($values)
    }
}

function Get-OutputDescription([Management.Automation.PSTypeName] $Output, [hashtable] $Comments) {
    $text = ''
    $properties = @()
    if ($Output.Type -and $Output.Type.Namespace -eq 'BayesPS') {
        $text = Get-Summary $Comments $Output.Type
        foreach ($property in $Output.Type.GetProperties()) {
            $properties += @{
                Name = $property.Name
                Type = Get-TypeLabel $property.PropertyType
                Text = Get-Summary $Comments $property
            }
        }
    }
    elseif ($Output.Type -in $null, [psobject]) {
        $text = 'Rows with the columns that the description gives.'
    }
    @{ Name = $Output.Name; Text = $text; Properties = $properties }
}

function Get-CommandDescription([Management.Automation.CmdletInfo] $Cmdlet, [hashtable] $Comments) {
    $type = $Cmdlet.ImplementingType
    $comment = $Comments["T:$($type.FullName)"]
    $paragraphs = $comment.SelectNodes('remarks/para')
    if (-not $paragraphs.Count) { $paragraphs = $comment.SelectNodes('remarks') }
    $parameters = foreach ($property in $type.GetProperties()) {
        if ($property.IsDefined([Parameter], $true)) {
            Get-ParameterDescription $Cmdlet.Parameters[$property.Name] $property $Comments
        }
    }
    $examples = foreach ($example in $comment.SelectNodes('example')) {
        $lines = $example['code'].InnerText.Trim("`r", "`n").TrimEnd() -split '\r?\n'
        $indents = $lines -match '\S' | ForEach-Object { $_.Length - $_.TrimStart().Length }
        $margin = ($indents | Measure-Object -Minimum).Minimum
        @{ Title = ConvertFrom-Comment $example['summary']; Code = $lines -replace "^ {0,$margin}" -join "`n" }
    }
    @{
        Name        = $Cmdlet.Name
        Type        = $type
        Synopsis    = Get-Summary $Comments $type
        Description = @($paragraphs | ForEach-Object { ConvertFrom-Comment $_ })
        Parameters  = @($parameters)
        CanWhatIf   = $Cmdlet.Parameters.ContainsKey('WhatIf')
        Outputs     = @($Cmdlet.OutputType | ForEach-Object { Get-OutputDescription $_ $Comments })
        Examples    = @($examples)
    }
}
