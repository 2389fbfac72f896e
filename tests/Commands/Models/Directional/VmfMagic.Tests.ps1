BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $sites = 'A,10,50', 'B,355,56', 'C,20,44', 'D,2,61', 'E,15,53'

    function Write-Magic([string] $Header, [string[]] $Lines) {
        @("tab delimited`tsites") + (@($Header) + $Lines -replace ',', "`t") | Set-Content TestDrive:/magic.txt
        'TestDrive:/magic.txt'
    }

    # The mean by path, once it is seen to equal the piped one, with its warnings.
    function Measure-Magic([string] $Path, [hashtable] $More = @{}) {
        $mean = Measure-VmfDirection -Path $Path @More -WarningVariable told -WarningAction SilentlyContinue
        $piped = Import-BayesData $Path | Measure-VmfDirection @More -WarningAction SilentlyContinue
        $piped | ConvertTo-Json | Should -BeExactly ($mean | ConvertTo-Json)
        $mean | Add-Member Told ([string[]] $told) -PassThru
    }
}

Describe 'A MagIC table' {
    It 'loses the rows that <Flag> marks bad, unless they are kept' -ForEach @(
        @{ Flag = 'result_quality'; Columns = 'site,dir_dec,dir_inc' }
        @{ Flag = 'specimen_flag'; Columns = 'er_specimen_name,specimen_dec,specimen_inc' }
    ) {
        $path = Write-Magic "$Columns,$Flag" (@($sites -replace '$', ',g') + 'F,100,5,b')
        $mean = Measure-Magic $path
        $mean.Alpha95 | Assert-Near 8.332865911502 1e-9
        $mean.Told | Should -BeLike 'Left out 1 row marked bad*-KeepMagic Rejected*'
        (Measure-Magic $path @{ KeepMagic = 'Rejected' }).Observations | Should -Be 6
    }

    It 'counts a repeated site once' {
        $path = Write-Magic 'site,dir_dec,dir_inc' ($sites + $sites)
        $mean = Measure-Magic $path
        $mean.Alpha95 | Assert-Near 8.332865911502 1e-9
        $mean.Told | Should -BeLike 'Left out 5 rows repeating*-KeepMagic Repeats*'
        (Measure-Magic $path @{ KeepMagic = 'Repeats' }).Observations | Should -Be 10
    }

    It 'counts a site once in each group and coordinate system, and tells of a second component' {
        $lines = ($sites -replace '$', ',0') + ($sites -replace '$', ',100') + 'A,12,40,100'
        $path = Write-Magic 'site,dir_dec,dir_inc,dir_tilt_correction' $lines
        $means = Measure-Magic $path @{ GroupBy = 'dir_tilt_correction' }
        $means.Observations | Should -Be 5, 6
        $means[0].Told | Should -BeLike 'Counted 1 row with a further direction*'
    }

    It "leaves alone the equal specimens of anybody else's site" {
        ($sites + $sites | ConvertFrom-Csv -Header Site, Dec, Inc | Measure-VmfDirection).Observations | Should -Be 10
    }

    It 'takes a plane as a great circle in a mean, and leaves it out elsewhere' {
        $lines = ($sites -replace '$', ',DE-BFL') + 'F,100,0,LP-DIR-AF:DE-BFP', 'G,190,37,DE-BFP-G'
        $path = Write-Magic 'specimen,dir_dec,dir_inc,method_codes' $lines
        $mean = Measure-Magic $path
        $mean.Observations, $mean.Planes | Should -Be 7, 2
        $mean.Declination | Assert-Near 9.33 0.2
        $mean.Told | Should -BeLike 'Took 2 rows with the pole of a plane*-KeepMagic Planes*'
        (Measure-Magic $path @{ KeepMagic = 'Planes' }).Planes | Should -Be 0

        $fit = Invoke-VmfDpGibbs -Path $path -Draws 50 -WarningVariable told -WarningAction SilentlyContinue
        $fit.Observations | Should -Be 5
        $told[0] | Should -BeLike 'Left out 2 rows with the pole of a plane*'
    }

    It "takes a site's mean as a line, though it lists its specimens' planes" {
        $path = Write-Magic 'site,dir_dec,dir_inc,method_codes' ($sites -replace '$', ',DE-BFP:DE-FM-LP')
        (Measure-Magic $path).Planes | Should -Be 0
    }

    It 'says so when every row is rejected' {
        $path = Write-Magic 'site,dir_dec,dir_inc,result_quality' ($sites -replace '$', ',b')
        { Measure-VmfDirection -Path $path } | Should -Throw -ErrorId 'NoRows,*' -ExpectedMessage '*-KeepMagic*'
    }
}

Describe 'Places' {
    It 'are read from <Name>' -ForEach @(
        @{ Name = 'hemispheres in the header'; Lines = 'Latitude (°S),Longitude (°W)', '12.5,31', '12.5,32' }
        @{ Name = 'a bare header'; Lines = 'Lat °S,Lon °W', '12.5,31', '12.5,32' }
        @{ Name = 'degrees and minutes'; Lines = 'Lat,Lon', '12°30′S,31°W', '12 30 00 S,W32' }
        @{ Name = 'seconds in quotation marks'; Lines = 'Lat,Lon', "12°30'0`"S,31°0'0`"W", "12°30'0`"S,32°0'0`"W" }
        @{ Name = 'columns of hemispheres'; Lines = 'Lat,NS,Lon,EW', '12.5,S,31,W', '12.5,S,32,W' }
    ) {
        $Lines | Set-Content TestDrive:/places.csv
        $mean = Measure-Magic TestDrive:/places.csv
        $mean.Latitude | Assert-Near -12.5 0.001
        $mean.Longitude | Assert-Near -31.5 1e-9
    }
}
