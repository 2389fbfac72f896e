BeforeAll {
    . "$PSScriptRoot/Outlines.ps1"

    function Get-Cell([string] $Outline) {
        $planar | Get-SglmmPrediction -Outline $Outline -CellSize 1 -RegionProperty NAME
    }

    function Copy-Shapefile([string[]] $Part) {
        $folder = New-Item (Join-Path $TestDrive (New-Guid)) -ItemType Directory
        $Part | ForEach-Object { Copy-Item "$PSScriptRoot/Data/districts.$_" $folder }
        Join-Path $folder "districts.$($Part[0])"
    }
}

Describe '-Outline' {
    It 'keeps the cells on land, with holes and multipolygons, from <_>' -ForEach 'geojson', 'shp', 'zip' {
        $parts = Get-ChildItem -LiteralPath "$PSScriptRoot/Data" | Where-Object Name -Like 'districts.[sdc]*'
        Compress-Archive -LiteralPath $parts.FullName -DestinationPath "$TestDrive/districts.zip" -Force
        $cells = Get-Cell ($_ -eq 'zip' ? 'TestDrive:/districts.zip' : "$PSScriptRoot/Data/districts.$_")
        $regions = $cells | Group-Object Region -AsHashTable
        $regions['Lakeside'].Count, $regions['Îles <b>&'].Count, $regions['007'].Count | Should -Be 91, 13, 40
        $inLake = $cells | Where-Object { $_.X -gt 3 -and $_.X -lt 6 -and $_.Y -gt 3 -and $_.Y -lt 6 }
        $inLake.X, $inLake.Y, $inLake.Region | Should -Be 4.5, 4.5, 'Îles <b>&'
        $regions['007'][0].Region | Should -BeOfType string
    }

    It 'changes no prediction' {
        $cells = Get-Cell $districts
        $again = $cells | Select-Object X, Y | Get-SglmmPrediction -Fit $planar
        $again.Mean | Should -Be $cells.Mean
    }

    It 'keeps a row that lies outside, with null results and a warning' {
        $rows = @{ X = 1; Y = 1 }, @{ X = 3.5; Y = 3.5 } |
            Get-SglmmPrediction -Fit $planar -Outline $districts -WarningVariable warned 3>$null
        $rows[0].Mean | Should -BeGreaterThan 0
        $rows[1].Mean | Should -BeNullOrEmpty
        "$warned" | Should -BeLike 'Rows outside districts.geojson have null results: 1 of 2 (2).'
    }

    It 'keeps both loops of a ring that crosses itself, and says where' {
        $outline = New-Outline '[0,0],[10,5],[10,0],[0,5],[0,0]'
        $cells = $planar | Get-SglmmPrediction -Outline $outline -CellSize 0.5 -WarningVariable warned 3>$null
        $cells.Where({ $_.X -lt 5 }).Count, $cells.Where({ $_.X -gt 5 }).Count | Should -Be 50, 50
        "$warned" | Should -BeLike '*a ring crosses*near (5, 2.5)*'
    }

    It 'joins features of one name, and keeps them apart by a second property' {
        $asked = @{ Fit = $planar; Outline = $districts; CellSize = 1; WarningAction = 'SilentlyContinue' }
        $joined = Get-SglmmPrediction @asked -RegionProperty province -WarningVariable warned
        $joined.Where({ $_.Region -eq 'West' }).Count | Should -Be 131
        "$warned" | Should -BeLike "*3 features are 2 regions*'West'*"
        (Get-SglmmPrediction @asked -RegionProperty PROVINCE, CODE).Region | Should -Contain 'West, 001'
    }

    It 'crosses the date line' {
        $sites = Get-BayesDataSet grid-1.5 | Select-Object -First 120 Successes, Trials, @{ n = 'Lat'; e = 'Y' },
            @{ n = 'Lon'; e = { [math]::IEEERemainder(177 + $_.X, 360) } }
        $fit = $sites | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials 3>$null
        $cells = $fit | Get-SglmmPrediction -Outline (New-Outline (New-Box 178 2 -179 4)) -CellSize 1 3>$null
        $cells.Lon | Should -Be 178.5, 179.5, -179.5, 178.5, 179.5, -179.5
    }

    It 'reads a shapefile without its index, and without its names if none is asked for' {
        (Get-Cell (Copy-Shapefile shp, dbf)).Region | Should -Contain 'Îles <b>&'
        ($planar | Get-SglmmPrediction -Outline (Copy-Shapefile shp) -CellSize 1).Count | Should -Be 144
    }

    It 'refuses <Case> with <Id>' -ForEach @(
        @{ Case = 'degrees for a projected fit'; Id = 'OutlineMismatch'; Message = '*same coordinates*'
            Run = { $planar | Get-SglmmPrediction -Outline $carolina.Outline -CellSize 1 } }
        @{ Case = 'metres for a fit in degrees'; Id = 'OutlineMismatch'; Message = '*not longitudes and latitudes*'
            Run = { $geographic | Get-SglmmPrediction -Outline (New-Outline (New-Box 5e5 39e5 6e5 40e5)) } }
        @{ Case = 'swapped coordinates'; Id = 'OutlineMismatch'; Message = '*swap*'
            Run = { $geographic | Export-BayesPlot TestDrive:/map.svg -Outline (New-Outline (New-Box 33 -85 37 -75)) } }
        @{ Case = 'an outline between the grid points'; Id = 'NoGridPoints'; Message = '*smaller -CellSize*'
            Run = { Get-Cell (New-Outline (New-Box 1.9 1.9 2.1 2.1)) } }
        @{ Case = 'a ring without area'; Id = 'NoPolygons'; Message = '*enclose no area*'
            Run = { Get-Cell (New-Outline '[1,1],[5,5],[1,1]') } }
        @{ Case = 'a coordinate that is text'; Id = 'InvalidOutline'; Message = '*feature 1*"east"*'
            Run = { Get-Cell (New-Outline '[1,1],["east",5],[1,5],[1,1]') } }
        @{ Case = 'a file that is not GeoJSON'; Id = 'InvalidOutline'; Message = '*line 1*GeoJSON or a shapefile*'
            Run = { Get-Cell $carolina.Path } }
        @{ Case = 'a shapefile without its .dbf'; Id = 'ShapefilePartMissing'; Message = 'districts.dbf*names*'
            Run = { Get-Cell (Copy-Shapefile shp, shx) } }
        @{ Case = 'a shapefile without its .shp'; Id = 'ShapefilePartMissing'; Message = 'districts.shp*borders*'
            Run = { Get-Cell (Copy-Shapefile dbf, shx) } }
        @{ Case = 'an absent property'; Id = 'RegionPropertyNotFound'; Message = "*'District'*NAME, CODE, PROVINCE*"
            Run = { $planar | Get-SglmmPrediction -Outline $districts -RegionProperty District } }
        @{ Case = 'too fine a grid'; Id = 'TooManyCells'; Message = '*25,000,000*Raise -CellSize*'
            Run = { $planar | Get-SglmmPrediction -Outline $districts -CellSize 0.001 } }
        @{ Case = 'a cell size in metres for degrees'; Id = 'NoGridPoints'; Message = '*-CellSize is in degrees*'
            Run = { $geographic | Get-SglmmPrediction -Outline $carolina.Outline -CellSize 5000 } }
    ) {
        { & $Run 3>$null } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Message
    }

    It 'refuses a shapefile whose .<_> is cut short' -ForEach 'shp', 'dbf' {
        $path = Copy-Shapefile shp, dbf
        $part = [IO.Path]::ChangeExtension($path, $_)
        [IO.File]::WriteAllBytes($part, [IO.File]::ReadAllBytes($part)[0..399])
        { Get-Cell $path } | Should -Throw -ErrorId 'InvalidOutline,*' -ExpectedMessage "*districts.$_*"
    }
}

Describe 'A grid' {
    It 'carries a trend in the coordinates' {
        $trend = Get-BayesDataSet nc-sids | Invoke-SglmmFit @deaths -Covariate Longitude
        $cells = $trend | Get-SglmmPrediction -CellSize 1 -WarningVariable warned
        $warned | Should -BeNullOrEmpty
        ($cells | Select-Object Longitude, Latitude | Get-SglmmPrediction -Fit $trend).Mean | Should -Be $cells.Mean
    }
}
