' The add-in's ThisWorkbook module. It makes RBD_ calls work in any workbook, wherever it was last saved.
Private WithEvents Host As Application

Private Sub Workbook_Open()
    Dim book As Workbook
    Set Host = Application
    For Each book In Application.Workbooks
        BindCalls book
    Next book
End Sub

Private Sub Host_WorkbookOpen(ByVal book As Workbook)
    If Not book.IsAddin Then BindCalls book
End Sub

Private Sub BindCalls(ByVal book As Workbook)
    Dim sheet As Worksheet, calls As Range
    Dim wasSaved As Boolean, calculation As Long, found As Boolean

    ' A protected sheet refuses; the other sheets must still be bound, and the settings put back.
    On Error Resume Next
    wasSaved = book.Saved
    calculation = Application.Calculation
    For Each sheet In book.Worksheets
        Set calls = Nothing
        If Not sheet.UsedRange.Find("RBD_", , xlFormulas, xlPart, , , False) Is Nothing Then
            Set calls = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
        End If
        If Not calls Is Nothing Then
            If Not found Then
                found = True
                Application.Calculation = xlCalculationManual
                PointLinksHere book
            End If
            ' Replacing enters a formula again, even an array formula too long for FormulaArray.
            calls.Replace "{service}.", "", xlPart, , False
            calls.Replace "_xldudf_RBD_", "RBD_", xlPart, , False
            calls.Replace "RBD_", "RBD_", xlPart, , False
        End If
    Next sheet
    If found Then
        Application.Calculation = calculation
        Application.Calculate
        book.Saved = wasSaved
    End If
End Sub

' Excel saves the add-in's full path, which is wrong on a colleague's PC.
Private Sub PointLinksHere(ByVal book As Workbook)
    Dim links As Variant, link As Variant
    links = book.LinkSources(xlExcelLinks)
    If IsEmpty(links) Then Exit Sub
    For Each link In links
        If LCase(Right(link, Len(Me.Name))) = LCase(Me.Name) And LCase(link) <> LCase(Me.FullName) Then
            book.ChangeLink link, Me.FullName, xlLinkTypeExcelLinks
        End If
    Next link
End Sub
