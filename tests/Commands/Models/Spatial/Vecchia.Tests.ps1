BeforeDiscovery { . "$PSScriptRoot/../../Common.ps1" }

BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    . "$PSScriptRoot/../../../../build/Processes.ps1"
    $model = @{ Family = 'Poisson'; Response = 'Response'; Smoothness = 0.5 }
    $survey = New-SglmmSample -GridSize 55 -Family Poisson -Intercept 1 -Variance 0.8 -Range 4 -Smoothness 0.5 -Seed 1
    $fit = $survey | Invoke-SglmmFit @model -Method Vecchia -WarningAction SilentlyContinue
}

Describe 'Invoke-SglmmFit -Method Vecchia' {
    It 'is what Auto picks for a large survey with many events, and says so' {
        $fit = New-SglmmSample -GridSize 55 -Family Poisson -Intercept 3 -Variance 0.8 -Range 4 `
            -Smoothness 0.5 -Seed 1 |
            Invoke-SglmmFit @model
        $fit.Method | Should -Be Vecchia
        $fit.Neighbors | Should -Be 20
        $fit.Sites | Should -Be 3025
        $fit.Converged | Should -BeTrue
    }

    It 'finds the simulated parameters within three standard errors' {
        $truth = @{ Intercept = 1; Variance = 0.8; Range = 4 }
        $estimates = $fit | Get-BayesEstimate
        $estimates | Should -HaveCount 3
        foreach ($row in $estimates) { $row.Estimate | Assert-Near $truth[$row.Parameter] (3 * $row.StdDev) }
    }

    It 'gives the same answer for a grid in other units, read backwards' {
        $moved = $survey[($survey.Count - 1)..0] |
            ForEach-Object {
                [pscustomobject]@{ X = 30.48 * $_.X + 4100000; Y = 30.48 * $_.Y + 700000; Response = $_.Response }
            } |
            Invoke-SglmmFit @model -Method Vecchia -WarningAction SilentlyContinue
        $moved.LogLikelihood | Assert-Near $fit.LogLikelihood 1e-6
        $moved.Range / 30.48 | Assert-Near $fit.Range 1e-4
    }

    It 'is close to the dense maximum for the trees in 20 m cells' -Skip:(-not (Find-ExternalData bei-20m.csv)) {
        $trees = Invoke-SglmmFit -Path (Find-ExternalData bei-20m.csv) -Family Poisson -Response Trees `
            -Covariate Slope -Smoothness 0.5 -Method Vecchia
        $trees.Intercept | Assert-Near -0.6172 0.1
        $trees.Variance | Assert-Near 2.5213 0.25
        $trees.Range | Assert-Near 143.56 14
    }

    It 'fits with <_> neighbours' -ForEach 1, 2 {
        ($survey[0..399] | Invoke-SglmmFit @model -Neighbors $_).Converged | Should -BeTrue
    }

    It 'refuses more neighbours than it could finish, and names the most' {
        { $survey | Invoke-SglmmFit @model -Neighbors 1500 } |
            Should -Throw -ErrorId 'TooManyNeighbors*' -ExpectedMessage '*at most 871 *'
    }

    It 'refuses a factor that will not fit in memory before it starts' {
        $program, $arguments = Get-PowerShellCommand
        $command = "Import-Module '$((Get-Module BayesPS).ModuleBase -replace "'", "''")'; " +
        '$rows = New-SglmmSample -GridSize 150 -Family Poisson -Variance 0 -Seed 1; ' +
        'try { $rows | Invoke-SglmmFit -Family Poisson -Response Response -Neighbors 40 } ' +
        'catch { $_.FullyQualifiedErrorId }'
        $limit, $env:DOTNET_GCHeapHardLimit = $env:DOTNET_GCHeapHardLimit, '0x14000000'
        try {
            $output = & $program @arguments -NoProfile -Command $command
        } finally { $env:DOTNET_GCHeapHardLimit = $limit }
        @($output)[-1] | Should -BeLike 'NotEnoughMemory*'
    }
}

Describe 'Get-SglmmPrediction from a Vecchia fit' {
    It 'has intervals that cover the simulated field' {
        $predicted = Get-SglmmPrediction -Fit $fit
        $covered = foreach ($i in 0..3024) {
            [math]::Abs($predicted[$i].Latent - $survey[$i].Latent) -lt 1.96 * $predicted[$i].LatentStdDev
        }
        ($covered -eq $true).Count / 3025 | Assert-Near 0.95 0.025
    }

    It 'returns to the intercept and the variance far from the data' {
        $far = [pscustomobject]@{ X = 1e6; Y = 1e6 } | Get-SglmmPrediction -Fit $fit
        $far.Latent | Assert-Near $fit.Intercept 1e-6
        $far.LatentStdDev | Assert-Near ([math]::Sqrt($fit.Variance)) 1e-6
    }

    It 'draws the same surfaces on any number of threads' {
        $one, $four = 1, 4 | ForEach-Object {
            (Get-SglmmPrediction -Fit $fit -GridSize 6 -Count 10 -Seed 1 -ThrottleLimit $_).Latent -join ' '
        }
        $one -split ' ' | Should -HaveCount 360
        $four | Should -BeExactly $one
    }
}
