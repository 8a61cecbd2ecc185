' Where a workbook calls RBD_ functions. A block is one cell, or all the cells of one array formula.
Option Explicit
Option Private Module

Public Function BlocksIn(ByVal book As Workbook) As Collection
    Dim sheet As Worksheet, area As Range, blocks As Collection
    Set blocks = New Collection
    For Each sheet In book.Worksheets
        If MayHoldCalls(sheet) Then
            For Each area In FormulaCells(sheet).Areas
                AddBlocks area, blocks
            Next area
        End If
    Next sheet
    Set BlocksIn = blocks
End Function

Public Function NamesIn(ByVal book As Workbook) As Collection
    Dim defined As Name, found As Collection
    Set found = New Collection
    For Each defined In book.Names
        If HasCall(defined.RefersTo) Then found.Add defined
    Next defined
    Set NamesIn = found
End Function

' Every workbook that is opened comes through here. Find is quick, but passes over filtered rows.
Private Function MayHoldCalls(ByVal sheet As Worksheet) As Boolean
    Dim hasFormulas As Variant
    hasFormulas = sheet.UsedRange.HasFormula
    If Not IsNull(hasFormulas) Then
        If Not hasFormulas Then Exit Function
    End If
    If Not sheet.ProtectContents And (sheet.FilterMode Or sheet.ListObjects.Count > 0) Then
        MayHoldCalls = True
    Else
        MayHoldCalls = Not sheet.UsedRange.Find("RBD_", , xlFormulas, xlPart, , , False) Is Nothing
    End If
End Function

' A protected sheet refuses SpecialCells.
Private Function FormulaCells(ByVal sheet As Worksheet) As Range
    If sheet.ProtectContents Then
        Set FormulaCells = sheet.UsedRange
    Else
        Set FormulaCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    End If
End Function

Private Sub AddBlocks(ByVal area As Range, ByVal blocks As Collection)
    Dim formulas As Variant, down As Long, across As Long
    formulas = area.Formula
    If Not IsArray(formulas) Then
        AddBlock area, blocks
        Exit Sub
    End If
    For down = 1 To UBound(formulas, 1)
        across = 1
        Do While across <= UBound(formulas, 2)
            If InStr(1, formulas(down, across), "RBD_", vbTextCompare) > 0 Then
                across = AddBlock(area.Cells(down, across), blocks) - area.Column + 1
            End If
            across = across + 1
        Loop
    Next down
End Sub

' Adds the block that starts at this cell, if one does. Returns the last column that need not be looked at again.
Private Function AddBlock(ByVal cell As Range, ByVal blocks As Collection) As Long
    Dim block As Range
    Set block = cell
    If cell.HasArray Then Set block = cell.CurrentArray
    AddBlock = block.Column + block.Columns.Count - 1
    If cell.Row = block.Row And cell.Column = block.Column And cell.HasFormula Then
        If HasCall(cell.Formula) Then blocks.Add block
    End If
End Function
