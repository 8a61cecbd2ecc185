' Makes the RBD_ calls of a workbook reach this add-in, wherever it was last saved.
Option Explicit
Option Private Module

Private Const MOST_LISTED As Long = 8

' The workbooks that wait to be activated, each between bars.
Private waiting As String

' Excel refuses every change to a workbook that is leaving Protected View, until it is activated.
Public Sub BookOpened(ByVal book As Workbook)
    If book.IsAddin Then Exit Sub
    If Application.ProtectedViewWindows.Count = 0 Then
        BindBook book
    Else
        waiting = waiting & "|" & book.Name & "|"
    End If
End Sub

Public Sub BookActivated(ByVal book As Workbook)
    If InStr(waiting, "|" & book.Name & "|") = 0 Then Exit Sub
    waiting = Replace(waiting, "|" & book.Name & "|", "")
    BindBook book
End Sub

Private Sub BindBook(ByVal book As Workbook)
    Dim faults As Collection, wasSaved As Boolean, calculation As Long, hadEvents As Boolean
    On Error GoTo failed
    If BlocksIn(book).Count + NamesIn(book).Count = 0 Then Exit Sub
    wasSaved = book.Saved
    calculation = Application.Calculation
    hadEvents = Application.EnableEvents
    Set faults = New Collection
    Application.Calculation = xlCalculationManual
    Application.EnableEvents = False
    PointLinksHere book
    BindCalls book, faults
    Application.EnableEvents = hadEvents
    Application.Calculation = calculation
    book.Saved = wasSaved
    If faults.Count > 0 Then Tell book, faults
    Exit Sub
failed:
    Set faults = New Collection
    faults.Add "Its formulas could not be read: " & Err.Description
    Tell book, faults
End Sub

' Excel saves the add-in's full path, which is wrong on a colleague's PC.
Private Sub PointLinksHere(ByVal book As Workbook)
    Dim links As Variant, link As Variant
    On Error GoTo refused
    links = book.LinkSources(xlExcelLinks)
    If Not IsArray(links) Then Exit Sub
    For Each link In links
        If IsThisAddin(link) And LCase$(link) <> LCase$(ThisWorkbook.FullName) Then
            book.ChangeLink link, ThisWorkbook.FullName, xlLinkTypeExcelLinks
        End If
    Next link
refused:
    ' The calls then keep the path in their text, and are bound or reported one by one.
End Sub

Private Sub BindCalls(ByVal book As Workbook, ByVal faults As Collection)
    Dim unbound As Collection, refusals As Collection, isSound As Boolean, index As Long, block As Range
    On Error GoTo failed
    Set unbound = UnboundBlocks(book, isSound)
    If BindNames(book, isSound, faults) + unbound.Count = 0 Then Exit Sub
    Set refusals = New Collection
    For Each block In unbound
        refusals.Add EnterBlock(block)
        If refusals(refusals.Count) <> "" Then ReplaceInArray block
    Next block
    Application.Calculate
    For index = 1 To unbound.Count
        Set block = unbound(index)
        If refusals(index) <> "" Then
            If Not Reaches(block) Then faults.Add Place(block) & ": " & refusals(index)
        ElseIf ShowsNameError(block) Then
            If Not Reaches(block) Then faults.Add Place(block) & ": it holds a name that is not known"
        End If
    Next index
    Exit Sub
failed:
    faults.Add "Any of them, since Excel stopped the work: " & Err.Description
End Sub

' A block that calls the add-in when calculated is bound. One that does not may be unbound, or in an idle branch of
' an IF. It is taken to be idle only where the rest of the workbook is bound, and it cannot be hiding an error.
Private Function UnboundBlocks(ByVal book As Workbook, ByRef isSound As Boolean) As Collection
    Dim block As Range, silent As Collection, unbound As Collection, formula As String, isAnyBound As Boolean
    Set silent = New Collection
    Set unbound = New Collection
    For Each block In BlocksIn(book)
        If PrefixesIn(block.Cells(1, 1).Formula).Count > 0 Then
            unbound.Add block
        ElseIf Reaches(block) Then
            isAnyBound = True
        ElseIf ShowsNameError(block) Then
            unbound.Add block
        Else
            silent.Add block
        End If
    Next block
    isSound = isAnyBound And unbound.Count = 0
    For Each block In silent
        formula = UCase$(block.Cells(1, 1).Formula)
        If Not isSound Or formula Like "*IFERROR(*RBD_*" Or formula Like "*IS[EN]*(RBD_*" Then unbound.Add block
    Next block
    Set UnboundBlocks = unbound
End Function

' Returns how many it entered.
Private Function BindNames(ByVal book As Workbook, ByVal isSound As Boolean, ByVal faults As Collection) As Long
    Dim defined As Name, refusal As String, entered As Long
    For Each defined In NamesIn(book)
        If Not isSound Or PrefixesIn(defined.RefersTo).Count > 0 Then
            refusal = EnterName(defined)
            If refusal <> "" Then faults.Add "The name " & defined.Name & ": " & refusal
            entered = entered + 1
        End If
    Next defined
    BindNames = entered
End Function

Private Function Reaches(ByVal block As Range) As Boolean
    Dim before As Double
    before = CallsReceived()
    block.Calculate
    Reaches = CallsReceived() > before
End Function

Private Function ShowsNameError(ByVal block As Range) As Boolean
    Dim shown As Variant
    shown = block.Cells(1, 1).Value2
    If IsError(shown) Then ShowsNameError = CLng(shown) = xlErrName
End Function

Private Function Place(ByVal block As Range) As String
    Place = block.Worksheet.Name & "!" & block.Address(False, False)
End Function

Private Sub Tell(ByVal book As Workbook, ByVal faults As Collection)
    Dim text As String, index As Long
    text = "Some RBD_ formulas in " & book.Name & " are not connected to xlsheets. Do not use their results." & vbLf
    For index = 1 To faults.Count
        If index <= MOST_LISTED Then text = text & vbLf & faults(index)
    Next index
    If faults.Count > MOST_LISTED Then text = text & vbLf & "and " & (faults.Count - MOST_LISTED) & " more"
    text = text & vbLf & vbLf & "Unprotect the sheet, or select the cells and press F2, then Enter " & _
        "(Ctrl+Shift+Enter for an array formula). A name that is not known may need a newer xlsheets."
    ' Nobody could close a message in a hidden Excel.
    If Application.Visible Then
        MsgBox text, vbExclamation, "xlsheets"
    Else
        Application.StatusBar = Left$(Replace(text, vbLf, " "), 255)
    End If
End Sub
