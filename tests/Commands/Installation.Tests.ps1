BeforeAll {
    . "$PSScriptRoot/../../build/Packaging.ps1"
    $staged = (Get-Module BayesPS).ModuleBase

    # Runs in a new process that finds modules only in the folder given.
    function Invoke-Installed($Folder, $Before = '') {
        Start-Job {
            $env:PSModulePath = $using:Folder + [IO.Path]::PathSeparator + "$PSHOME/Modules"
            Invoke-Expression "$using:Before;"
            $fit = Get-BayesDataSet nc-sids | Invoke-SglmmFit -Family Poisson -Response Deaths -Exposure Births -Covariate NonWhite -Smoothness 0.5
            $loadedToFit = [AppDomain]::CurrentDomain.GetAssemblies().GetName().Name
            $fit | Export-BayesReport "$using:Folder/report.html"
            @{
                LogLikelihood = $fit.LogLikelihood
                ModuleBase    = (Get-Module BayesPS).ModuleBase
                LoadedToFit   = $loadedToFit
                Shared        = [Runtime.Loader.AssemblyLoadContext]::Default.Assemblies.GetName() | ForEach-Object { "$($_.Name) $($_.Version)" }
            }
        } | Receive-Job -Wait -AutoRemoveJob -ErrorAction Stop
    }
}

Describe 'The package' {
    BeforeAll {
        $repository, $modules = 'repository', 'modules' | ForEach-Object { (New-Item "$TestDrive/$_" -ItemType Directory).FullName }
        $null = New-ModulePackage -Module $staged -Folder $repository
        $name = "BayesPS-test-$(New-Guid)"
        Register-PSResourceRepository -Name $name -Uri $repository -Trusted
        try { Save-PSResource BayesPS -Repository $name -Path $modules }
        finally { Unregister-PSResourceRepository -Name $name }
        $run = Invoke-Installed $modules
    }

    # PSResourceGet leaves the package open until it is collected, and Windows cannot delete an open file.
    AfterAll {
        [GC]::Collect()
        [GC]::WaitForPendingFinalizers()
    }

    It 'installs through PSResourceGet and does its main job from there' {
        $run.ModuleBase | Should -BeLike "$modules*"
        [math]::Abs($run.LogLikelihood + 213.9943) | Should -BeLessThan 0.002
        "$modules/report.html" | Should -FileContentMatch '<svg|image/svg'
    }

    It 'loads reporting only when it is used, and its libraries in private' {
        $run.LoadedToFit -match 'Reporting|OxyPlot|Fluid|NetTopologySuite|LibTiff' | Should -BeNullOrEmpty
        $run.Shared -match 'MathNet|OxyPlot|BayesPS.Engine' | Should -BeNullOrEmpty
    }

    It 'credits every library that it ships' {
        $notices = Get-Content "$($run.ModuleBase)/THIRD-PARTY-NOTICES.txt" -Raw
        (Get-ChildItem "$staged/lib" -Exclude BayesPS.*).BaseName | Where-Object { $notices -notmatch "(?m)^$([regex]::Escape($_))" } | Should -BeNullOrEmpty
    }

    It 'carries its tags, licence and release notes, and no address' {
        $data = (Import-PowerShellDataFile "$($run.ModuleBase)/BayesPS.psd1").PrivateData.PSData
        $data.Tags | Should -Contain Bayesian
        $data.License | Should -BeLike 'MIT*'
        $data.ReleaseNotes | Should -BeLike "$((Get-Module BayesPS).Version)*"
        $data.Keys -like '*Uri' | Should -BeNullOrEmpty
        "$($run.ModuleBase)/LICENSE" | Should -FileContentMatch 'MIT'
    }

    It 'has the version of its assemblies' {
        [Diagnostics.FileVersionInfo]::GetVersionInfo("$staged/lib/BayesPS.Engine.dll").ProductVersion |
            Should -Be "$((Get-Module BayesPS).Version)"
    }

    It 'asks for PowerShell 7.6' {
        (Get-Module BayesPS).PowerShellVersion | Should -Be '7.6'
    }
}

Describe 'Install' {
    It 'replaces an earlier copy, and runs beside another MathNet' {
        $modules = "$TestDrive/my [modules]"
        $stale = Join-Path (Install-StagedModule -Module $staged -Destination $modules) 'stale.txt'
        [IO.File]::WriteAllText($stale, '')
        $null = Install-StagedModule -Module $staged -Destination $modules
        [IO.File]::Exists($stale) | Should -BeFalse
        [IO.Directory]::Move($modules, "$TestDrive/installed")

        # An empty assembly of that name and a higher version: the fit would fail if it were bound to it.
        $rival = [Reflection.Emit.PersistedAssemblyBuilder]::new([Reflection.AssemblyName] 'MathNet.Numerics, Version=9.0.0.0', [object].Assembly, $null)
        $null = $rival.DefineDynamicModule('MathNet.Numerics')
        $rival.Save("$TestDrive/MathNet.Numerics.dll")
        $run = Invoke-Installed "$TestDrive/installed" -Before "Add-Type -Path '$TestDrive/MathNet.Numerics.dll'"
        $run.Shared | Should -Contain 'MathNet.Numerics 9.0.0.0'
        [math]::Abs($run.LogLikelihood + 213.9943) | Should -BeLessThan 0.002
    }
}
