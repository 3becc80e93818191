@echo off
rem Windows ignores the first line of a script, so this starts "run" with Python.
where /q py || goto without_launcher
py -3 "%~dp0run" %*
exit /b %errorlevel%

:without_launcher
python "%~dp0run" %*
exit /b %errorlevel%
