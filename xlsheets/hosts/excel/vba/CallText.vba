' Finding RBD_ calls in a formula's text, and taking off what another program or PC put before their names.
Option Explicit
Option Private Module

Private Const STEM As String = "RBD_"
Private Const SEPARATORS As String = " +-*/^&=<>,;:%@#(){}"""

Public Function HasCall(ByVal formula As String) As Boolean
    Dim calls As Long
    If Left$(formula, 1) = "=" And InStr(1, formula, STEM, vbTextCompare) > 0 Then Scan formula, calls
    HasCall = calls > 0
End Function

Public Function Unprefixed(ByVal formula As String) As String
    Dim calls As Long
    Unprefixed = Scan(formula, calls)
End Function

' Each prefix in the formula, with the start of the name that follows it.
Public Function PrefixesIn(ByVal formula As String) As Collection
    Dim calls As Long, found As Collection
    Set found = New Collection
    Scan formula, calls, found
    Set PrefixesIn = found
End Function

Public Function IsThisAddin(ByVal path As String) As Boolean
    IsThisAddin = LCase$("\" & path) Like "*[\/]{file_name}"
End Function

Private Function Scan(ByVal formula As String, ByRef calls As Long, Optional ByVal prefixes As Collection) As String
    Dim at As Long, token As String, start As Long, plain As String
    at = 1
    Do While at <= Len(formula)
        token = Mid$(formula, at, TokenEnd(formula, at) - at + 1)
        at = at + Len(token)
        start = 0
        If Mid$(formula, at, 1) = "(" Then start = InStrRev(UCase$(token), STEM)
        If start > 0 Then
            If IsPrefix(LCase$(Left$(token, start - 1))) Then
                calls = calls + 1
                If start > 1 And Not prefixes Is Nothing Then prefixes.Add Left$(token, start - 1 + Len(STEM))
                token = Mid$(token, start)
            End If
        End If
        plain = plain & token
    Loop
    Scan = plain
End Function

Private Function IsPrefix(ByVal prefix As String) As Boolean
    Select Case prefix
        Case "", "{lite_prefix}", "_xludf.", LCase$("{service}.")
            IsPrefix = True
        Case Else
            If Right$(prefix, 1) = "!" Then IsPrefix = IsThisAddin(Replace(Left$(prefix, Len(prefix) - 1), "'", ""))
    End Select
End Function

' A token is text in quotes, one separator, or a word with whatever it holds in apostrophes or brackets.
Private Function TokenEnd(ByVal formula As String, ByVal at As Long) As Long
    Dim letter As String
    TokenEnd = at
    If Mid$(formula, at, 1) = """" Then
        TokenEnd = Closing(formula, at, """")
        Exit Function
    End If
    Do While at <= Len(formula)
        letter = Mid$(formula, at, 1)
        If InStr(SEPARATORS & vbCr & vbLf, letter) > 0 Then Exit Function
        If letter = "'" Then at = Closing(formula, at, "'")
        If letter = "[" Then at = Closing(formula, at, "]")
        TokenEnd = at
        at = at + 1
    Loop
End Function

Private Function Closing(ByVal formula As String, ByVal at As Long, ByVal mark As String) As Long
    Dim found As Long
    found = InStr(at + 1, formula, mark)
    If found = 0 Then found = Len(formula)
    Closing = found
End Function
