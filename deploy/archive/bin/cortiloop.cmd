@echo off
rem Runs Cortiloop. JAVA_HOME chooses the Java; JAVA_OPTS adds flags for it.
rem Jars in plugins, or in the folder that CORTILOOP_PLUGINS names, add drivers.
setlocal DisableDelayedExpansion

set "CORTILOOP_LIB=%~dp0..\lib"
if not defined CORTILOOP_PLUGINS set "CORTILOOP_PLUGINS=%~dp0..\plugins"
set "CORTILOOP_JAVA=java.exe"
if defined JAVA_HOME set "CORTILOOP_JAVA=%JAVA_HOME:"=%\bin\java.exe"

"%CORTILOOP_JAVA%" --describe-module jdk.incubator.vector >nul 2>&1
if errorlevel 1 goto noJava

"%CORTILOOP_JAVA%" "@%CORTILOOP_LIB%\jvm.options" %JAVA_OPTS% -cp "%CORTILOOP_LIB%\*;%CORTILOOP_PLUGINS%\*" org.cortiloop.server.cli.Cortiloop %*
exit /b %ERRORLEVEL%

:noJava
>&2 echo Java was not found, or is too old; install Java 17 or later, or set JAVA_HOME to it.
if "%~1"=="" pause
exit /b 1
