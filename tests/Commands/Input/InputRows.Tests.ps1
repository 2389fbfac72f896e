BeforeAll {
    $values = 3, 5, 4, 9, 6, 2
    $expected = ($values | Invoke-NormalMcmc -Seed 1).Mu
    function ConvertTo-Row { process { [pscustomobject]@{ Name = "n$_"; Length = $_ } } }
    function New-DataTable {
        $table = [Data.DataTable]::new()
        $null = $table.Columns.Add('Name'), $table.Columns.Add('Length', [decimal])
        $values | ForEach-Object { $null = $table.Rows.Add('n', $_) }
        , $table
    }
}

Describe 'Piped rows' {
    It 'reads <Kind>' -ForEach @(
        @{ Kind = 'strings from a CSV'; Rows = { $values | ConvertTo-Row | ConvertTo-Csv | ConvertFrom-Csv } }
        @{ Kind = 'hashtables'; Rows = { $values | ForEach-Object { @{ Name = 'n'; ' Length ' = $_ } } } }
        @{ Kind = 'typed objects';
            Rows = { $values | ForEach-Object { [Collections.Generic.KeyValuePair[string, double]]::new('n', $_) } } }
        @{ Kind = 'data rows'; Rows = { (New-DataTable).Rows } }
        @{ Kind = 'deserialised objects'; Rows = {
                $serializer = [Management.Automation.PSSerializer]
                $serializer::Deserialize($serializer::Serialize(($values | ConvertTo-Row)))
            }
        }
        @{ Kind = 'any numeric type'; Rows = { [byte] 3, [float] 5, [decimal] 4, [bigint] 9, [uint64] 6, '2' } }
        @{ Kind = 'one array'; Rows = { , $values } }
        @{ Kind = 'arrays of rows'; Rows = { , ($values[0..2] | ConvertTo-Row); , ($values[3..5] | ConvertTo-Row) } }
        @{ Kind = 'groups'; Rows = { 0..5 | ForEach-Object { @("g$_") * $values[$_] } | Group-Object } }
    ) {
        (& $Rows | Invoke-NormalMcmc -Seed 1).Mu | Should -Be $expected
    }

    It 'reads a whole array or table from -InputObject' {
        (Invoke-NormalMcmc -InputObject ([double[]] $values) -Seed 1).Mu | Should -Be $expected
        (Invoke-NormalMcmc -InputObject (New-DataTable) -Seed 1).Mu | Should -Be $expected
    }

    It 'takes lists of values as rows' {
        (Measure-VmfDirection -InputObject (10, 40), (20, 40)).Declination | ForEach-Object { [math]::Round($_, 9) } |
            Should -Be 15
    }

    It 'groups by <Kind>' -ForEach @(
        @{ Kind = 'bool'; Key = $true; Name = 'True' }
        @{ Kind = 'enum'; Key = [DayOfWeek]::Friday; Name = 'Friday' }
        @{ Kind = 'date'; Key = [datetime] '2024-03-01'; Name = '2024-03-01' }
        @{ Kind = 'label as typed'; Key = '1.10'; Name = '1.10' }
    ) {
        ($values | ForEach-Object { @{ Key = $Key; Length = $_ } } | Invoke-NormalMcmc -GroupBy Key -Seed 1).Group |
            Should -BeExactly $Name
    }

    It 'reads text alike under <_>' -ForEach 'de-DE', 'en-US', 'tr-TR' {
        $before = [cultureinfo]::CurrentCulture
        try {
            [cultureinfo]::CurrentCulture = $_
            ('3.0', '5', '4.000', '9', '6', '2' | Invoke-NormalMcmc -Seed 1).Mu | Should -Be $expected
            ('3,0', '5', '4,000', '9', '6', '2' | Invoke-NormalMcmc -Seed 1).Mu | Should -Be $expected
        }
        finally { [cultureinfo]::CurrentCulture = $before }
    }

    It 'lets one group settle the decimal mark of another' {
        $rows = ('a', '1,250'), ('a', '1,750'), ('a', '1,125'), ('a', '1,500'), ('a', '1,375'), ('b', '2,5') |
            ForEach-Object { @{ G = $_[0]; V = $_[1] } }
        ($rows | Invoke-NormalMcmc -Property V -GroupBy G -Seed 1 -ErrorAction SilentlyContinue).Mu |
            Should -BeLessThan 2
    }

    It 'counts a row without the property as missing, however late it comes' {
        $rows = @(1..300 | ConvertTo-Row) + [pscustomobject]@{ Name = 'odd' } + $null
        $fit = $rows | Invoke-NormalMcmc -Property Length -Seed 1 -WarningVariable warned 3>$null
        $fit.Observations | Should -Be 300
        $warned | Should -BeLike 'Dropped 2 rows*Row 301, Row 302.'
    }

    It 'minds a property that throws only if it is used' {
        $rows = $values | ForEach-Object { [IO.MemoryStream]::new([byte[]]::new($_)) }
        ($rows | Invoke-NormalMcmc -Property Length -Seed 1).Mu | Should -Be $expected
        { $rows | Invoke-NormalMcmc -Property ReadTimeout } |
            Should -Throw -ErrorId 'UnreadableProperty,*' -ExpectedMessage "Row 1, column 'ReadTimeout'*"
    }

    It 'leaves out a totals row, with a warning' {
        $rows = @($values | ConvertTo-Row) + [pscustomobject]@{ Name = 'Total'; Length = 29 }
        ($rows | Invoke-NormalMcmc -Seed 1 -WarningVariable warned -WarningAction SilentlyContinue).Mu |
            Should -Be $expected
        $warned | Should -BeLike "Row 7 ('Total')*"
    }

    It 'refuses with <Id>' -ForEach @(
        @{ Id = 'WrongDelimiter'; Rows = { 'Part;Length', '1;12,5' | ConvertFrom-Csv };
            Message = "*semicolons*-Delimiter ';'*" }
        @{ Id = 'AmbiguousNumber'; Rows = { '1,234', '2,345', '1,876' }; Message = "Row 1*'1,234'*-Culture*" }
        @{ Id = 'NotANumber'; Rows = { 1, [datetime] '2024-03-01' }; Message = "Row 2*'2024-03-01'*" }
        @{ Id = 'PathIsFolder'; Rows = { Get-Item TestDrive: }; Message = '*folder*' }
        @{ Id = 'NoRows'; Rows = { }; Message = 'There are no rows*' }
    ) {
        { & $Rows | Invoke-NormalMcmc } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }

    It 'warns of a file option that cannot apply' {
        $null = $values | Invoke-NormalMcmc -Skip 1 -Seed 1 -WarningVariable warned -WarningAction SilentlyContinue
        $warned | Should -BeLike '-Skip applies to files*'
    }
}
