; A per-user installer, which needs no administrator. installer/build.py gives it Version.

[Setup]
AppId=Failcast
AppName=Failcast
AppVersion={#Version}
PrivilegesRequired=lowest
DefaultDirName={autopf}\Failcast
DisableProgramGroupPage=yes
ArchitecturesAllowed=x64compatible
ArchitecturesInstallIn64BitMode=x64compatible
; Windows 10, version 1809: the oldest that Qt 6 supports.
MinVersion=10.0.17763
ChangesAssociations=yes
SourceDir=..\..
SetupIconFile=build\failcast\failcast.ico
UninstallDisplayIcon={app}\failcast.exe
SolidCompression=yes
WizardStyle=modern

[Tasks]
Name: "desktopicon"; Description: "{cm:CreateDesktopIcon}"; Flags: unchecked

[InstallDelete]
; An earlier version's libraries must not mix with these.
Type: filesandordirs; Name: "{app}\_internal"

[Files]
Source: "dist\failcast\*"; DestDir: "{app}"; Flags: ignoreversion recursesubdirs

[Icons]
Name: "{autoprograms}\Failcast"; Filename: "{app}\failcast.exe"
Name: "{autodesktop}\Failcast"; Filename: "{app}\failcast.exe"; Tasks: desktopicon

[Registry]
Root: HKA; Subkey: "Software\Classes\.failcast"; ValueType: string; ValueData: "Failcast.Project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Failcast.Project"; ValueType: string; ValueData: "Failcast project"; Flags: uninsdeletekey
Root: HKA; Subkey: "Software\Classes\Failcast.Project\DefaultIcon"; ValueType: string; ValueData: "{app}\failcast.exe,0"
Root: HKA; Subkey: "Software\Classes\Failcast.Project\shell\open\command"; ValueType: string; ValueData: """{app}\failcast.exe"" ""%1"""

[Run]
Filename: "{app}\failcast.exe"; Description: "{cm:LaunchProgram,Failcast}"; Flags: nowait postinstall skipifsilent
