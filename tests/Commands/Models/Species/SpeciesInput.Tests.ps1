BeforeAll {
    # Gives each fit as "group:observations/species", and the warnings that are about the rows.
    function Read-Sample([string[]] $Lines, [hashtable] $Arguments = @{}) {
        $short = @{ Chains = 1; Draws = 20; Warmup = 0; Seed = 1; WarningAction = 'SilentlyContinue' }
        Set-Content TestDrive:/sample.csv $Lines
        $fits = Invoke-PitmanYorMcmc TestDrive:/sample.csv @Arguments @short -WarningVariable warnings
        @{
            Fits     = ($fits | ForEach-Object { "$($_.Group):$($_.Observations)/$($_.Species)" }) -join ' '
            Warnings = @($warnings | Where-Object { $_ -notmatch 'converged|prior|forecast' }) -join ' '
        }
    }
}

Describe 'Species in a long table' {
    It 'reads <Name>' -ForEach @(
        @{
            Name = 'a lone column headed as a count'; Lines = 'No. of individuals', 4, 2, 2
            Fits = ':8/3'; Warning = ''
        }
        @{
            Name = 'counts beside row numbers'; Lines = '"","n"', '"1",4', '"2",2', '"3",2'
            Fits = ':8/3'; Warning = ''
        }
        @{
            Name = 'other numbers as labels'; Lines = 'Trees', 4, 2, 2
            Fits = ':3/2'; Warning = '*-CountProperty*-Property*'
        }
        @{ Name = 'numbered species'; Lines = 'Species ID', 4, 2, 2; Fits = ':3/2'; Warning = '' }
        @{
            Name = 'counts named as labels'; Lines = 'Abundance', 4, 2, 2; Arguments = @{ Property = 'Abundance' }
            Fits = ':3/2'; Warning = '*give -CountProperty in its place*'
        }
        @{
            Name = 'labels beside unused counts'; Lines = 'Taxon,Count', 'a,4', 'b,2'; Arguments = @{ Property =
                'Taxon' }
            Fits = ':2/2'; Warning = "*If 'Count' says*"
        }
        @{
            Name = 'a species on two rows'; Lines = 'Kind,Reads', 'a,4', 'b,1', 'a,1'
            Fits = ':6/2'; Warning = "1 row repeats*'a'*"
        }
        @{
            Name = 'a species at two sites'; Lines = 'Site,Taxon,Seen', 'x,a,4', 'x,b,1', 'y,a,1'
            Arguments = @{ CountProperty = 'Seen' }; Fits = ':6/2'; Warning = "*label in 'Taxon'*"
        }
        @{
            Name = 'one epithet in two genera'; Lines =
                'Genus,Species,N', 'Alnus,alba,4', 'Abies,alba,1', 'Abies,alba,2'
            Arguments = @{ CountProperty = 'N' }; Fits = ':7/2'; Warning = "*'Abies alba'*"
        }
        @{
            Name = 'species without labels'; Lines = 'Plot,Family,N', 'x,f,4', 'x,g,1', 'y,f,1'
            Arguments = @{ CountProperty = 'N' }; Fits = ':6/3'; Warning = ''
        }
        @{
            Name = 'rows that are species despite their labels'; Lines = 'Kind,N', 'a,4', 'b,1', 'a,1'
            Arguments = @{ CountProperty = 'N'; ExcludeProperty = 'Kind' }; Fits = ':6/3'; Warning = ''
        }
        @{
            Name = 'two spellings'; Lines = 'Species', 'Abies alba', 'abies_alba', 'Oak'
            Fits = ':3/3'; Warning = '*case or spacing*'
        }
    ) {
        $read = Read-Sample $Lines ($Arguments ?? @{})
        $read.Fits | Should -Be $Fits
        $read.Warnings | Should -BeLike $Warning
    }
}

Describe 'Species in a wide table' {
    It 'reads <Name>' -ForEach @(
        @{ Name = 'a row a site'; Lines = 'Plot,a,b,c', 'p,4,0,1', 'q,0,2,2'; Fits = 'p:5/2 q:4/2'; Warning = '' }
        @{
            Name = 'counts with a point'; Lines = 'Plot,a,b', 'p,4.0,0.0', 'q,0.0,2.0'
            Fits = 'p:4/1 q:2/1'; Warning = ''
        }
        @{ Name = 'numbered sites'; Lines = 'Site,a,b,c', '7,4,0,1', '9,0,2,2'; Fits = '7:5/2 9:4/2'; Warning = '' }
        @{
            Name = 'a column a site'; Lines = 'Species,p,q', 'a,4,0', 'b,0,2', 'c,1,2'
            Fits = 'p:5/2 q:4/2'; Warning = ''
        }
        @{
            Name = 'Latin headings'; Lines = 'Where,Abies alba,Acer rubrum', 'p,4,0', 'q,0,2'
            Fits = 'p:4/1 q:2/1'; Warning = ''
        }
        @{ Name = 'blanks'; Lines = 'Plot,a,b,c', 'p,4,,1', 'q,,2,2'; Fits = 'p:5/2 q:4/2'; Warning = 'Took 2 blank*' }
        @{
            Name = 'totals both ways'; Lines = 'Plot,a,b,c,Total', 'p,4,0,1,5', 'q,0,2,2,4', 'Total,4,2,3,9'
            Fits = 'p:5/2 q:4/2'; Warning = "*totals or summaries: 'Total'*"
        }
        @{
            Name = 'totals under any name'; Lines =
                'Plot,a,b,c,All', 'p,4,0,1,5', 'q,0,2,2,4', 'r,1,1,0,2', 'Both,5,3,3,11'
            Fits = 'p:5/2 q:4/2 r:2/2'; Warning = "*'All', 'Both'*"
        }
        @{
            Name = 'measurements of the sites'; Lines = 'Plot,Soil,Year,a,b', 'p,clay,2020,4,0', 'q,sand,2021,0,2'
            Fits = 'p:4/1 q:2/1'; Warning = "*'Soil', 'Year'*"
        }
        @{
            Name = 'a species on two rows'; Lines = 'Species,p,q', 'a,4,0', 'b,0,2', 'a,1,2'
            Fits = 'p:5/1 q:4/2'; Warning = "Added up*'a'*"
        }
        @{
            Name = 'sites pooled by group'; Lines =
                'Plot,Soil,Slope1,a,b', 'p,clay,.5,4,0', 'q,clay,2,0,2', 'r,sand,1,3,0'
            Arguments = @{ GroupBy = 'Soil'; ExcludeProperty = 'Slope*' }; Fits = 'clay:6/2 sand:3/1'; Warning = ''
        }
    ) {
        $read = Read-Sample $Lines ($Arguments ?? @{})
        $read.Fits | Should -Be $Fits
        $read.Warnings | Should -BeLike $Warning
    }

    It 'fails only the sites that are empty or hold a bad count, and names the cell' {
        $rows = 'Plot,a,b', 'p,4,1', 'empty,0,0', 'half,1.5,1', 'minus,2,-1', 'typo,3?,1' | ConvertFrom-Csv
        $fits = $rows |
            Invoke-PitmanYorMcmc -Layout SiteRows -ErrorVariable failures -ErrorAction SilentlyContinue 3>$null
        $fits.Group | Should -Be 'p'
        $failures.FullyQualifiedErrorId -replace ',.*' |
            Should -Be 'NoObservations', 'InvalidCount', 'InvalidCount', 'NotANumber'
        "$($failures[1])" | Should -BeLike "*Row 3, column 'a': 1.5*"
    }

    It 'asks for the layout of <_>' -ForEach 'Where,a,b|p,4,0|q,0,2', 'Species,Height,Age|a,4,3|b,5,2' {
        { Read-Sample $_.Split('|') } | Should -Throw -ErrorId 'ColumnNotChosen,*' -ExpectedMessage '*-Layout*'
    }
}
