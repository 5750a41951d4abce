@rem Builds StgBridge.exe with the compiler that comes with Windows. Give it the path of the vendor's 64-bit McsUsbNet.dll.
@copy /y "%~1" "%~dp0McsUsbNet.dll" >nul || exit /b 1
@"%WINDIR%\Microsoft.NET\Framework64\v4.0.30319\csc.exe" /nologo /platform:x64 /reference:"%~dp0McsUsbNet.dll" /out:"%~dp0StgBridge.exe" "%~dp0StgBridge.cs" "%~dp0StgDevice.cs"
