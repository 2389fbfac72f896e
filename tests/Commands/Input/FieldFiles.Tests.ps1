BeforeAll {
    function New-Sample([string] $Name, [string[]] $Lines) {
        Set-Content -LiteralPath "$TestDrive/$Name" -Value $Lines
        Convert-Path -LiteralPath "$TestDrive/$Name"
    }

    function Compress-Sample([string] $Path) {
        $packed =
            [IO.Compression.GZipStream]::new([IO.File]::Create("$Path.gz"), [IO.Compression.CompressionMode]::Compress)
        $packed.Write([IO.File]::ReadAllBytes($Path))
        $packed.Dispose()
        "$Path.gz"
    }

    $quiet = @{ WarningAction = 'SilentlyContinue' }
}

Describe 'One answer by path, packed and piped' {
    BeforeAll {
        $chains = foreach ($chain in 1, 2) {
            New-Sample "chain$chain.csv" @(
                '# method = sample', '# save_warmup = true', 'lp__,sigma,Sigma', '-9,500,900', '# Adaptation terminated'
                1..20 | ForEach-Object { "-$_,$($_ * 7 % 11),$(100 * $chain + $_ * 5 % 13)" }
            )
        }
    }

    It "holds for Stan's chains, their warm-up, and names that differ in case" {
        $byPath = Measure-BayesDraw $chains @quiet
        $packed = Measure-BayesDraw ($chains | ForEach-Object { Compress-Sample $_ }) @quiet
        $piped = Import-BayesData $chains @quiet | Measure-BayesDraw @quiet
        $byPath[2].Estimate | Should -BeGreaterThan 150
        $byPath[2].Upper | Should -BeLessThan 213
        foreach ($other in $packed, $piped) {
            $other.Parameter | Should -BeExactly $byPath.Parameter
            $other.Rhat | Should -Be $byPath.Rhat
        }
    }

    It 'finds the name that is spelled exactly' {
        $path = New-Sample case.json ('[' + (1..5 | ForEach-Object { "{`"n`":$_,`"N`":10$_}" } |
            Join-String -Separator ',') + ']')
        $rows = Import-BayesData $path @quiet -WarningVariable warned
        $warned | Should -BeLike "*'N' is named 'N_2'*"
        $mu = (Invoke-NormalMcmc $path -Property N -Seed 1 @quiet).Mu
        $mu | Should -BeGreaterThan 100
        ($rows | Invoke-NormalMcmc -Property N -Seed 1 @quiet).Mu | Should -Be $mu
    }

    It 'holds for a footer, although the command uses only the labels' {
        $path = New-Sample trees.csv 'Species,Height', 'oak,20', 'oak,22', 'ash,15', 'elm,19', 'Mean,19', 'SD,2.9',
            'n,4'
        $sampling = @{ Property = 'Species'; Seed = 1; Draws = 50 } + $quiet
        (Invoke-PitmanYorMcmc $path @sampling).Species | Should -Be 3
        (Import-BayesData $path @quiet | Invoke-PitmanYorMcmc @sampling).Species | Should -Be 3
        (Invoke-PitmanYorMcmc $path -Keep Summaries @sampling).Species | Should -Be 6
    }

    It 'holds for a named pipe' -Skip:$IsWindows {
        $pipe = Join-Path $TestDrive 'pipe'
        mkfifo $pipe
        $writer = [Diagnostics.Process]::Start('cp', [string[]] ($chains[0], $pipe))
        try {
            (Measure-BayesDraw $pipe @quiet).Estimate | Should -Be (Measure-BayesDraw $chains[0] @quiet).Estimate
        }
        finally { $writer.Kill() }
    }
}

Describe 'One bad file among several' {
    BeforeAll {
        $good = New-Sample good.csv 'W,N', '1,1', '2,1', '4,1', '8,1'
        $ragged = New-Sample ragged.csv (@('W,N') + @('100,1') * 40000 + '1,2,3')
        $absent = Join-Path $TestDrive 'absent.csv'
    }

    It 'does not stop Import-BayesData' {
        $rows = Import-BayesData $absent, $ragged, $good -ErrorAction SilentlyContinue -ErrorVariable faults
        $rows.W | Should -Be 1, 2, 4, 8
        $faults.FullyQualifiedErrorId -replace ',.*' | Should -Be 'FileNotFound', 'RaggedRow'
        ($absent, $TestDrive, $good | Import-BayesData -ErrorAction SilentlyContinue).Count | Should -Be 4
    }

    It 'gives none of its rows to a fit' {
        $fit = Invoke-NormalMcmc $ragged, $absent, $good -Property W @quiet -ErrorVariable faults `
            -ErrorAction SilentlyContinue
        $fit.Observations | Should -Be 4
        $faults.FullyQualifiedErrorId -replace ',.*' | Should -Be 'FileNotFound', 'RaggedRow'
    }

    It 'is left out if it lacks the column that is named, wherever it stands' {
        $other = New-Sample other.csv 'V,N', '100,1', '200,1'
        $fit = Invoke-NormalMcmc $other, $good, $other -Property W @quiet -ErrorVariable faults `
            -ErrorAction SilentlyContinue
        $fit.Observations | Should -Be 4
        $faults.FullyQualifiedErrorId -replace ',.*' | Should -Be 'ColumnNotFound', 'ColumnsDiffer'
    }

    It 'does not stop Import-BayesFit' {
        $saved = Invoke-NormalMcmc $good -Property W @quiet | Export-BayesFit "$TestDrive/fit.json" -PassThru
        (Import-BayesFit $absent, $good, $saved -ErrorVariable faults -ErrorAction SilentlyContinue).Observations |
            Should -Be 4
        $faults.FullyQualifiedErrorId -replace ',.*' | Should -Be 'FileNotFound', 'NotAFitFile'
    }

    It 'stops the command if no file is left' {
        { Get-Item $ragged | Invoke-NormalMcmc -Property W } | Should -Throw -ErrorId 'RaggedRow,*'
    }
}

Describe 'Text that looks like numbers' {
    It 'is taken as a factor only with a warning, unless -Factor confirms it' {
        $rows = 1..24 | ForEach-Object { @{ X = $_ % 5; Y = $_ % 7; Z = $_ * 7 % 11; Cover = "$($_ % 2 + 1)0%" } }
        $null = $rows | Invoke-SglmmFit -Family Gaussian -Response Z -Covariate Cover @quiet -WarningVariable warned
        @($warned -like "*'Cover' is taken as a factor*percentages*").Count | Should -Be 1
        $null = $rows | Invoke-SglmmFit -Family Gaussian -Response Z -Factor Cover @quiet -WarningVariable warned
        "$warned" | Should -Not -BeLike '*factor*'
    }
}
