# Turns module/views/*.psd1 into one format file. Each entry maps a type name to its table's columns:
#   'Mu'                 a number, right-aligned and rounded to four significant digits
#   'Mu~StdDev'          the same, with as many more digits as the property after ~ calls for
#   'Lower@Estimate'     a number that may be a duration, in the unit that suits the property after @
#   'MaxRhat:F3'         a number in a .NET format
#   '<Parameter'         text, left-aligned
#   'Lower=MuLower'      any of these under another label
#   'Lower/10'           any of these with a fixed width; PowerShell prints at once if the first column has one
#   @{ Label = 'Interval'; Expression = '...' }   a script, right-aligned unless its label begins with <
# Each type also gets a '#Grouped' view that begins with Group.
function ConvertTo-FormatXml([string] $Folder) {
    $views = foreach ($file in Get-ChildItem -LiteralPath $Folder -Filter *.psd1 | Sort-Object Name) {
        $types = Import-PowerShellDataFile -LiteralPath $file.FullName
        foreach ($type in $types.Keys | Sort-Object) {
            ConvertTo-ViewXml -Type $type -Columns $types[$type]
            ConvertTo-ViewXml -Type "$type#Grouped" -Columns (@('<Group') + $types[$type])
        }
    }
    "<Configuration><ViewDefinitions>`n$($views -join "`n")`n</ViewDefinitions></Configuration>"
}

function ConvertTo-ViewXml([string] $Type, [object[]] $Columns) {
    $columnPattern = '^(?<text><)?(?:(?<label>[^=]+)=)?(?<property>\w+)' +
        '(?:~(?<spread>\w+)|@(?<typical>\w+)|:(?<format>.+))?$'
    $headers = ''
    $items = ''
    foreach ($column in $Columns) {
        $alignment = 'Right'
        $width = ''
        if ($column -is [string] -and $column -match '^(?<rest>.+)/(?<width>\d+)$') {
            $column = $Matches['rest']
            $width = "<Width>$($Matches['width'])</Width>"
        }
        if ($column -is [hashtable]) {
            $label = $column.Label.TrimStart('<')
            if ($label -ne $column.Label) { $alignment = 'Left' }
            $item = "<ScriptBlock>$([Security.SecurityElement]::Escape($column.Expression))</ScriptBlock>"
        }
        elseif ($column -match $columnPattern) {
            $property = $Matches['property']
            $label = $Matches['label'] ?? $property
            if ($Matches['text']) {
                $alignment = 'Left'
                $item = "<PropertyName>$property</PropertyName>"
            }
            elseif ($Matches['format']) {
                $item = "<PropertyName>$property</PropertyName><FormatString>{0:$($Matches['format'])}</FormatString>"
            }
            elseif ($Matches['typical']) {
                $typical = $Matches['typical']
                $item = "<ScriptBlock>[BayesPS.DurationDisplay]::Number(`$_, '$property', '$typical')</ScriptBlock>"
            }
            elseif ($Matches['spread']) {
                $spread = $Matches['spread']
                $item = "<ScriptBlock>[BayesPS.Display]::Number(`$_.$property, `$_.$spread)</ScriptBlock>"
            }
            else {
                $item = "<ScriptBlock>[BayesPS.Display]::Number(`$_.$property)</ScriptBlock>"
            }
        }
        else { throw "The view of $Type has a column that cannot be read: $column" }
        $label = [Security.SecurityElement]::Escape($label)
        $headers += "<TableColumnHeader><Label>$label</Label>$width<Alignment>$alignment</Alignment></TableColumnHeader>"
        $items += "<TableColumnItem>$item</TableColumnItem>"
    }
    "<View><Name>$Type</Name><ViewSelectedBy><TypeName>$Type</TypeName></ViewSelectedBy>" +
    "<TableControl><TableHeaders>$headers</TableHeaders>" +
    "<TableRowEntries><TableRowEntry><TableColumnItems>$items</TableColumnItems></TableRowEntry></TableRowEntries>" +
    '</TableControl></View>'
}
