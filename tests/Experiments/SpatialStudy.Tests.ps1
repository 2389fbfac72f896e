# Hosseini and Karimi's simulation study. BAYESPS_REPLICATES sets the data sets at each smoothness; theirs is 200.
BeforeAll {
    . "$PSScriptRoot/SpatialStudy.ps1"
    $replicates = [int]($env:BAYESPS_REPLICATES ?? 200)
    $watch = [Diagnostics.Stopwatch]::StartNew()
    $fits = Invoke-SpatialStudy -Replicates $replicates
    $summary = Measure-SpatialStudy -Fit $fits
    $folder = New-Item -ItemType Directory -Force -Path "$PSScriptRoot/../../artifacts/experiments"
    $fits | Export-Csv -LiteralPath "$folder/spatial-study.csv"
    $seconds = [int] $watch.Elapsed.TotalSeconds
    $footer = "All $($fits.Count) fits took $seconds seconds on $([Environment]::ProcessorCount) cores."
    @(Format-SpatialStudy -Summary $summary) + '' + $footer |
        Set-Content -LiteralPath "$folder/spatial-study.md" -PassThru | Write-Host
}

Describe 'The published study at smoothness <_>' -ForEach 1.5, 2.5 {
    BeforeAll { $smoothness = $_ }

    Context '<_>' -ForEach 'MCEMG', 'AEMG', 'QPEM', 'APEM', 'Laplace', 'EP', 'Auto' {
        BeforeAll {
            $method = $_
            $row = $summary | Where-Object { $_.Smoothness -eq $smoothness -and $_.Method -eq $method }
            # The methods that the paper lacks are held to AEMG, which has its smallest errors among the whole-field
            # ones.
            $paper = $PublishedStudy[$method] ?? $PublishedStudy.AEMG
        }

        It 'converges on at least 97% of the data sets' {
            $row.Fits | Should -Be $replicates
            $row.Converged / $row.Fits | Should -BeGreaterOrEqual 0.97
        }

        It 'is within the published mean squared errors' {
            $row.VarianceError | Should -BeLessOrEqual $paper.Variance
            $row.RangeError | Should -BeLessOrEqual $paper.Range
        }
    }
}
