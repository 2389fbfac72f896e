<#
.SYNOPSIS
From a prevalence survey and a file of district borders to a report, a table of districts and files for a GIS.
.DESCRIPTION
The report has the prevalence map, the chance of exceeding a threshold, and each district's prevalence with its
interval. Without arguments it maps sudden infant deaths in North Carolina. Import BayesPS first.
.PARAMETER SurveyPath
A CSV file or workbook with a row a village: its longitude and latitude, and how many were tested and positive.
.PARAMETER DistrictPath
The districts in longitude and latitude, as GeoJSON or a shapefile.
.PARAMETER DistrictProperty
The property in that file that names a district.
.PARAMETER Threshold
The prevalence that calls for action, as a proportion.
.PARAMETER CellSize
The side of a map's cell in degrees; 0.05 is about 5 km.
.EXAMPLE
./DistrictReport.ps1 villages.xlsx districts.shp ADM2_EN -Positive Infected -Tested Examined -Threshold 0.2
#>
param(
    [string] $SurveyPath = (Get-BayesDataSet | Where-Object Name -EQ nc-sids).Path,
    [string] $DistrictPath = (Get-BayesDataSet | Where-Object Name -EQ nc-sids).Outline,
    [string] $DistrictProperty = 'NAME',
    [string] $Positive = 'Deaths',
    [string] $Tested = 'Births',
    [string] $Longitude = 'Longitude',
    [string] $Latitude = 'Latitude',
    [double] $Threshold = 0.003,
    [double] $CellSize = 0.05,
    [string] $Title = 'Prevalence by district',
    [string] $Folder = '.'
)
$ErrorActionPreference = 'Stop'

$survey = @{ Response = $Positive; Trials = $Tested; Longitude = $Longitude; Latitude = $Latitude }
$fit = Invoke-SglmmFit -LiteralPath $SurveyPath @survey -Family Binomial -Smoothness 0.5 -Method Bayes -Seed 1

$map = @{ Fit = $fit; Outline = $DistrictPath; CellSize = $CellSize; Threshold = $Threshold }
$surface = Get-SglmmPrediction @map

# Each cell counts by its area. To count by people, pipe in a population grid with -Weight in place of -CellSize.
$districts = Get-SglmmPrediction @map -Average -RegionProperty $DistrictProperty -Seed 1 | Sort-Object Mean -Descending

$surface | Export-SglmmMap (Join-Path $Folder prevalence.tif) -PassThru
$districts | Export-SglmmMap (Join-Path $Folder prevalence.geojson) -PassThru
$districts | Export-Csv -LiteralPath (Join-Path $Folder prevalence.csv)
Get-Item -LiteralPath (Join-Path $Folder prevalence.csv)

$page = Join-Path $Folder prevalence.html
$surface, $districts, $fit |
    Export-BayesReport $page -Title $Title -Outline $DistrictPath -Threshold $Threshold -PassThru

if (-not $fit.Converged) { throw 'The fit did not converge; the report says why.' }
