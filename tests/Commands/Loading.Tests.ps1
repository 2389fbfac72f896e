BeforeDiscovery {
    . "$PSScriptRoot/../../build/Precompiling.ps1"
    $isPrecompiled = Test-Path -LiteralPath "$((Get-Module BayesPS).ModuleBase)/precompiled/$(Get-CurrentPlatform)"
}

BeforeAll {
    . "$PSScriptRoot/../../build/Precompiling.ps1"
    $staged = (Get-Module BayesPS).ModuleBase

    # A copy of the module with no precompiled code, and with one change to its manifest.
    function Copy-Portable($Name, $Pattern = '^', $Replacement = '') {
        $copy = (New-Item "$TestDrive/$Name/BayesPS" -ItemType Directory).FullName
        Get-ChildItem -LiteralPath $staged | Where-Object Name -NE precompiled | Copy-Item -Destination $copy -Recurse
        $manifest = "$copy/BayesPS.psd1"
        [IO.File]::WriteAllText($manifest, ([IO.File]::ReadAllText($manifest) -replace $Pattern, $Replacement))
        $copy
    }
}

Describe 'A second copy in one process' {
    BeforeAll {
        $copies = [ordered] @{
            Version = Copy-Portable version "ModuleVersion\s+= '[\d.]+'" "ModuleVersion = '9.1.0'"
            Build   = Copy-Portable build "Build\s+= '\w+'" "Build = 'AB'"
            Same    = Copy-Portable same
        }
        $outcomes = Start-Job {
            Import-Module $using:staged
            $outcomes = @{}
            foreach ($name in 'Version', 'Build', 'Same') {
                if ($name -ne 'Version') { Get-Module BayesPS | Remove-Module }
                try { Import-Module ($using:copies)[$name] -ErrorAction Stop }
                catch { $outcomes[$name] = "$($_.FullyQualifiedErrorId): $_" }
                $outcomes["${name}Imported"] = "$((Get-Module BayesPS).Version)"
                if (Get-Module BayesPS) {
                    $fit = Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
                    $outcomes["${name}Shown"] = $fit | Out-String -Width 100
                    $outcomes["${name}Carried"] = $null -ne $fit.PSStandardMembers.PropertySerializationSet
                }
            }
            $outcomes
        } | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop
        $version = "$((Get-Module BayesPS).Version)"
    }

    It 'is refused if it is another version, and the first goes on working' {
        $outcomes.Version | Should -BeLike "AnotherVersionLoaded*BayesPS 9.1.0*BayesPS $version*new session*"
        $outcomes.VersionImported | Should -Be $version
        $outcomes.VersionShown | Should -Match 'N +Mu +MuLower'
        $outcomes.VersionCarried | Should -BeTrue
    }

    It 'is refused if it is another build, even after the first is removed' {
        $outcomes.Build | Should -BeLike 'AnotherVersionLoaded*another build*new session*'
        $outcomes.BuildImported | Should -BeNullOrEmpty
    }

    It 'is imported if it is the same code' {
        $outcomes.Same | Should -BeNullOrEmpty
        $outcomes.SameShown | Should -Be $outcomes.VersionShown
        $outcomes.SameCarried | Should -BeTrue
    }
}

Describe 'Precompiled code' -Skip:(-not $isPrecompiled) {
    BeforeAll {
        $damaged = Copy-Portable damaged
        $images = (New-Item "$damaged/precompiled/$(Get-CurrentPlatform)" -ItemType Directory).FullName
        'BayesPS.Cmdlets', 'BayesPS.Engine' | ForEach-Object { [IO.File]::WriteAllText("$images/$_.dll", 'No image') }

        $jobs = foreach ($module in $staged, $damaged) {
            Start-Job {
                Import-Module $using:module
                $WarningPreference = 'SilentlyContinue'
                $counties = @{ Response = 'Deaths'; Exposure = 'Births'; X = 'X'; Y = 'Y'; Seed = 1 }
                $fits = @(
                    Get-BayesDataSet michelson | Invoke-NormalMcmc -Property Speed -Seed 1
                    Get-BayesDataSet red-beds | Invoke-VmfDpGibbs -Draws 100 -Seed 1
                    Get-BayesDataSet nc-sids | Invoke-SglmmFit @counties
                    Get-BayesDataSet warp-breaks |
                        Invoke-BayesRegression -Formula 'Breaks ~ Wool' -Family Poisson -Draws 100 -Seed 1
                )
                $ours = [AppDomain]::CurrentDomain.GetAssemblies() |
                    Where-Object FullName -Match 'Cmdlets,|Engine,|MathNet'
                @{ Estimates = $fits | Get-BayesEstimate | ConvertTo-Json; Files = @($ours.Location) }
            }
        }
        $precompiled, $portable = $jobs | ForEach-Object { Receive-Job $_ -Wait -AutoRemoveJob -ErrorAction Stop }
    }

    It 'is chosen for the cmdlets, the engine and its libraries' {
        $precompiled.Files -match '[\\/]precompiled[\\/]' | Should -HaveCount 3
    }

    It 'gives way to the portable files where it is absent or will not load' {
        $portable.Files -notmatch '[\\/]precompiled[\\/]' | Should -HaveCount 3
    }

    It 'changes no digit of a seeded result' {
        $precompiled.Estimates | Should -Match 'Wool'
        $precompiled.Estimates | Should -BeExactly $portable.Estimates
    }
}

Describe 'Background compilation' {
    It 'has trial runs that reach their ends, for it would hide a failure' {
        $trials = [BayesPS.BayesFit].Assembly.GetType('BayesPS.Cmdlets.TrialRuns').GetMethods('Public, Static')
        $trials.Count | Should -BeGreaterThan 3
        foreach ($trial in $trials) { { $trial.Invoke($null, $null) } | Should -Not -Throw -Because $trial.Name }
    }
}
