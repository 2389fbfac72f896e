# Dot-sourced by the tests of maps, in BeforeAll.
. "$PSScriptRoot/../../../Common.ps1"

$districts = "$PSScriptRoot/Data/districts.geojson"
$planar = Get-BayesDataSet grid-1.5 | Invoke-SglmmFit -Family Binomial -Response Successes -Trials Trials
$carolina = Get-BayesDataSet | Where-Object Name -EQ nc-sids
$deaths = @{ Family = 'Poisson'; Response = 'Deaths'; Exposure = 'Births'; Longitude = 'Longitude'; Smoothness = 0.5 }
$geographic = Invoke-SglmmFit $carolina.Path @deaths

# Writes a GeoJSON file with a region for each ring, named A, B and so on. A ring is its vertices as JSON.
function New-Outline([string[]] $Ring) {
    $number = 0
    $features = foreach ($vertices in $Ring) {
        $properties = "{ `"NAME`": `"$([char](65 + $number++))`" }"
        $geometry = "{ `"type`": `"Polygon`", `"coordinates`": [[$vertices]] }"
        "{ `"type`": `"Feature`", `"properties`": $properties, `"geometry`": $geometry }"
    }
    $path = Join-Path $TestDrive "$(New-Guid).geojson"
    Set-Content -LiteralPath $path "{ `"type`": `"FeatureCollection`", `"features`": [$($features -join ',')] }"
    $path
}

function New-Box([double] $Left, [double] $Bottom, [double] $Right, [double] $Top) {
    "[$Left,$Bottom],[$Right,$Bottom],[$Right,$Top],[$Left,$Top],[$Left,$Bottom]"
}

function Read-Picture([string] $Path) {
    $svg = [xml](Get-Content -LiteralPath $Path -Raw)
    [pscustomobject]@{
        Text     = $svg.GetElementsByTagName('text').InnerText -join ' '
        Tooltips = $svg.GetElementsByTagName('title').InnerText
        Dots     = $svg.GetElementsByTagName('circle').Count
        # One image is the colour bar.
        Surfaces = $svg.GetElementsByTagName('image').Count - 1
        Areas    = $svg.GetElementsByTagName('defs').Count
    }
}
