BeforeDiscovery {
    $commands = (Get-Command -Module BayesPS).Name
    $examples = foreach ($command in $commands) {
        (Get-Help $command).examples.example |
            ForEach-Object { @{ Command = $command; Title = $_.title; Code = $_.code } }
    }
}

Describe 'Get-Help' {
    It 'describes <_>, its parameters and its output, with two examples' -ForEach $commands {
        $help = Get-Help $_ -Full
        $help.Synopsis | Should -Match '\.$'
        $help.description.Text | Should -Not -BeNullOrEmpty
        $help.returnValues.returnValue.type.name | Should -Not -BeNullOrEmpty
        @($help.returnValues.returnValue.description.Text) -match '(?m):\s*$' | Should -BeNullOrEmpty
        @($help.examples.example).Count | Should -BeGreaterOrEqual 2
        $described = $help.parameters.parameter | Where-Object { $_.description.Text } | ForEach-Object name
        (Get-Command $_).Parameters.Keys |
            Where-Object { $_ -notin @($described) + [Management.Automation.Cmdlet]::CommonParameters } |
            Should -BeNullOrEmpty
    }

    It 'has an about topic that names only commands that exist' {
        $named = [regex]::Matches((Get-Help about_BayesPS | Out-String), '\b[A-Z][a-z]+-[A-Z]\w+').Value |
            Sort-Object -Unique
        $named | Should -Contain 'Invoke-SglmmFit'
        $named | Where-Object { -not (Get-Command $_ -ErrorAction Ignore) } | Should -BeNullOrEmpty
    }

    It 'says what docs/commands says (build.ps1 Docs renews the pages)' {
        $pages = foreach ($folder in 'artifacts', 'docs') {
            (Get-ChildItem -LiteralPath "$PSScriptRoot/../../$folder/commands" |
                ForEach-Object { [IO.File]::ReadAllText($_.FullName).ReplaceLineEndings() }) -join ''
        }
        $pages[0] -ceq $pages[1] | Should -BeTrue
    }
}

Describe 'The examples in the help' {
    It 'run without error: <Command>, <Title>' -ForEach $examples {
        Push-Location (New-Item "TestDrive:/$(New-Guid)" -ItemType Directory)
        try {
            $ErrorActionPreference = 'Stop'
            $shown = & ([scriptblock]::Create($Code)) 3>$null 4>&1 6>&1 | Out-String
            "$shown$(Get-ChildItem)".Trim() | Should -Not -BeNullOrEmpty
        }
        finally { Pop-Location }
    }
}
