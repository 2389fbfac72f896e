BeforeAll {
    . "$PSScriptRoot/../../Common.ps1"
    $WarningPreference = 'SilentlyContinue'
    function Read-Run([string] $Text) {
        Set-Content TestDrive:/run.txt $Text
        Import-BayesRun TestDrive:/run.txt
    }
    function Format-Run($Rows) { $Rows | ForEach-Object { "$($_.Test)|$($_.Outcome)|$($_.Failed)|$($_.Seconds)" } }
}

Describe 'Import-BayesRun' {
    It "gives a test one name in Pester's three formats" {
        $runs = Import-BayesRun "$PSScriptRoot/pester-*.xml"
        ($runs | Group-Object Test | ForEach-Object { "$($_.Name) $($_.Count)" }) |
            Should -Be 'Shop.adds to the basket 4', 'Shop.pays 4', 'Shop.prints 4'
        Format-Run $runs[3..5] |
            Should -Be 'Shop.adds to the basket|Passed|False|0.1837', 'Shop.pays|Failed|True|0.1425', 'Shop.prints|Skipped||'
        $runs[0].Time | Should -Be ([datetime] '2026-12-23 06:04:19')
        $runs[0].File | Should -BeLike '*pester-1.xml'
    }

    # Pester's exporters call Get-CimInstance, which Wine lacks.
    It 'gives the same rows from a live run as from its files' -Skip:([bool] $env:WINEPREFIX -and $IsWindows) {
        Set-Content TestDrive:/Live.Tests.ps1 ("Describe 'A' { Context 'B' { It 'n <_>' -ForEach 1, 2 { `$_ | Should -Be 1 }" +
            "; It 's' -Skip { } } }")
        $modules = (Get-Module Pester).Path, (Get-Module BayesPS).ModuleBase
        $seen = Start-Job {
            Import-Module $using:modules
            $run = Invoke-Pester "$using:TestDrive/Live.Tests.ps1" -PassThru -Output None
            Export-NUnitReport $run "$using:TestDrive/live-2.xml"
            Export-NUnitReport $run "$using:TestDrive/live-3.xml" -Format NUnit3
            Export-JUnitReport $run "$using:TestDrive/live-j.xml"
            $run, "$using:TestDrive/live-*.xml" | Import-BayesRun | ForEach-Object { "$($_.Test) $($_.Outcome)" }
        } | Receive-Job -Wait -AutoRemoveJob
        $seen | Group-Object | ForEach-Object { "$($_.Count) $($_.Name)" } |
            Should -Be '4 A.B.n 1 Passed', '4 A.B.n 2 Failed', '4 A.B.s Skipped'
    }

    It 'counts each retry as an attempt' {
        $rows = Read-Run ('<testsuite><testcase classname="a.B" name="c" time="1,234.5"><flakyFailure time="0,5"/></testcase>' +
            "<testcase classname='a.B' name='d' time='2'><error>$([char]27)[31m</error><rerunError/></testcase></testsuite>")
        Format-Run $rows |
            Should -Be 'a.B.c|Failed|True|0.5', 'a.B.c|Passed|False|1234.5', 'a.B.d|Failed|True|2', 'a.B.d|Failed|True|'
    }

    It 'reads TRX, without the results that only add up others' {
        $rows = Read-Run @'
<TestRun xmlns="http://microsoft.com/schemas/VisualStudio/TeamTest/2010"><Times start="2025-03-01T10:00:00" /><Results>
<UnitTestResult testId="1" testName="Adds" outcome="Failed"><InnerResults>
<UnitTestResult testId="1" testName="Adds (1)" outcome="Passed" duration="00:00:01.5" />
<UnitTestResult testId="1" testName="Adds (2)" outcome="Timeout" duration="00:01:00" /></InnerResults></UnitTestResult>
<UnitTestResult testId="2" testName="N.C.Skips" outcome="NotExecuted" duration="00:00:00.001" /></Results>
<TestDefinitions><UnitTest id="1"><TestMethod className="N.C, N, Version=1" /></UnitTest>
<UnitTest id="2"><TestMethod className="N.C" /></UnitTest></TestDefinitions></TestRun>
'@
        Format-Run $rows | Should -Be 'N.C.Adds (1)|Passed|False|1.5', 'N.C.Adds (2)|Failed|True|60', 'N.C.Skips|Skipped||'
    }

    It "gives no time for hyperfine's failed runs, and keeps its parameters" {
        Set-Content TestDrive:/h.json ('{"results":[{"command":"x 2","times":[1,2,3],"exit_codes":[0,1,null],' +
            '"parameters":{"n":"2","file":"a"}}]}')
        $rows = Import-BayesRun TestDrive:/h.json -WarningVariable said
        $rows.Seconds | Should -Be 1, $null, $null
        $rows[1].Failed, $rows[1].n, $rows[1].Parameter_file | Should -Be $true, 2, 'a'
        "$said" | Should -BeLike "*2 of the 3 runs of 'x 2'*"
    }

    It "takes BenchmarkDotNet's results alone, and compares each case" {
        $lines = foreach ($case in 'Old;N=10;200', 'New;N=10;100', 'Old;N=99;900', 'New;N=99;1800') {
            $method, $parameters, $time = $case -split ';'
            'Workload;Warmup', 'Overhead;Actual', 'Workload;Actual' | ForEach-Object { "S.$method;J;$parameters;$_;7;2" }
            0..2 | ForEach-Object { "S.$method;J;$parameters;Workload;Result;$([int] $time + $_),5;2" }
        }
        $header = 'Target;Job_Display;Params;Measurement_IterationMode;Measurement_IterationStage;' +
            'Measurement_Nanoseconds;Measurement_Operations'
        Set-Content TestDrive:/S-measurements.csv (@($header) + $lines)
        $rows = Import-BayesRun TestDrive:/S-measurements.csv
        $rows.Count, $rows[0].Benchmark, $rows[0].N | Should -Be 12, 'S.Old', 10
        $rows[0].Seconds | Assert-Near 100.25e-9 1e-18
        Compare-BayesGroup TestDrive:/S-measurements.csv | ForEach-Object { "$($_.Within) $($_.Verdict)" } |
            Should -Be 'N=10 Lower', 'N=99 Higher'
    }

    It 'searches a folder, and goes on past a damaged file' {
        $folder = New-Item TestDrive:/month/day -ItemType Directory -Force
        Copy-Item "$PSScriptRoot/pester-1.xml" $folder
        Set-Content "$folder/cut.xml" '<testsuite><testcase name="a"'
        Set-Content "$folder/coverage.xml" '<coverage />'
        $rows = Import-BayesRun TestDrive:/month -ErrorAction SilentlyContinue -ErrorVariable failed -WarningVariable said
        $rows.Count | Should -Be 3
        "$failed" | Should -BeLike 'cut.xml is cut off*'
        "$said" | Should -BeLike '*coverage.xml*'
    }

    It 'gives <Id> for <Text>' -ForEach @(
        @{ Id = 'InvalidXml'; Says = 'run.txt is cut off or malformed at line 3*'; Text = "<testsuite>`n<testcase name='a'>" }
        @{ Id = 'InvalidXml'; Says = "*entity 'e'*"; Text = '<!DOCTYPE t [<!ENTITY e "x">]><testsuite name="&e;"/>' }
        @{ Id = 'InvalidRunFile'; Says = "Line 1*'soon'*"; Text = '<testsuite><testcase name="a" time="soon"/></testsuite>' }
        @{ Id = 'InvalidJson'; Says = 'Line 2 of run.txt*'; Text = '{"results":[{"command":"x","times":[1,' }
        @{ Id = 'NoSingleRuns'; Says = '*--export-json*'; Text = 'command,mean,stddev,median' }
        @{ Id = 'NotARunFile'; Says = '*Import-BayesData*'; Text = 'a,b' }
    ) {
        { Read-Run $Text } | Should -Throw -ErrorId "$Id,*" -ExpectedMessage $Says
    }
}

Describe 'Files of runs, by path' {
    It 'default to Seconds by name, as they do when piped' {
        $byPath = Compare-BayesGroup -Path "$PSScriptRoot/hyperfine.json"
        $byPath.Group, $byPath.Baseline, $byPath.Unit | Should -Be 'new', 'old', 's'
        $byPath.RatioLower | Assert-Near 1.371529054055 1e-6
        (Import-BayesRun "$PSScriptRoot/hyperfine.json" | Compare-BayesGroup).Ratio | Should -Be $byPath.Ratio
    }

    It 'leave a skipped test out of the failure rates' {
        $rates = Measure-BayesGroup "$PSScriptRoot/pester-*.xml" -Property Failed
        $rates.Group | Should -Be 'Shop.adds to the basket', 'Shop.pays'
        $rates[1].Estimate | Assert-Near 0.2718067426028 1e-9
    }

    It 'are found in a folder, with the column that the family or the event implies' {
        $folder = New-Item TestDrive:/results -ItemType Directory
        Copy-Item "$PSScriptRoot/pester-*.xml" $folder
        Set-Content "$folder/coverage.xml" '<coverage />'
        (Measure-BayesGroup $folder.FullName -Family Binomial).Events | Should -Be 0, 1
        (Measure-BayesGroup -LiteralPath $folder.FullName -Event Skipped).Events | Should -Be 0, 0, 4
    }

    It 'are not pooled across tools' {
        { Import-BayesRun $PSScriptRoot | Measure-BayesGroup } | Should -Throw -ErrorId 'MixedRuns,*'
    }

    It 'are compared name by name as two samples' {
        $rows = Compare-BayesGroup "$PSScriptRoot/hyperfine.json" "$PSScriptRoot/hyperfine.json"
        $rows.Within | Should -Be 'old', 'new'
    }
}
