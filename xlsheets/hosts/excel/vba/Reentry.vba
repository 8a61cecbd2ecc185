' Entering a formula again, with the same meaning, so that Excel looks its functions up anew.
' Each function returns why Excel refused, or "".
Option Explicit
Option Private Module

Private Const LONGEST_ARRAY_FORMULA As Long = 255
' These make names of one letter that no language of Excel reads as a row or a column.
Private Const FIRST_IDEOGRAPH As Long = &H4E00
Private Const NO_SUCH_MEMBER As Long = 438

Public Function EnterBlock(ByVal block As Range) As String
    Dim numberFormat As Variant
    If block.Worksheet.ProtectContents Then
        EnterBlock = "its sheet is protected"
        Exit Function
    End If
    ' A cell formatted as text would keep the formula as text, and a General one may borrow a format.
    numberFormat = block.NumberFormat
    If IsNull(numberFormat) Then numberFormat = ""
    If numberFormat = "@" Then block.NumberFormat = "General"
    If block.Cells(1, 1).HasArray Then
        EnterBlock = EnterArray(block)
    Else
        EnterBlock = EnterCell(block)
    End If
    If numberFormat <> "" Then
        If block.NumberFormat <> numberFormat Then block.NumberFormat = numberFormat
    End If
End Function

Public Function EnterName(ByVal defined As Name) As String
    On Error GoTo refused
    ' In A1 style a relative reference depends on the active cell.
    defined.RefersToR1C1 = Unprefixed(defined.RefersToR1C1)
    Exit Function
refused:
    EnterName = Err.Description
End Function

' The last resort, for an array formula only: in any other it would turn a spill into one value.
' Excel may do nothing and say nothing, so the caller checks.
Public Sub ReplaceInArray(ByVal block As Range)
    Dim prefix As Variant
    If block.Worksheet.ProtectContents Or Not block.Cells(1, 1).HasArray Then Exit Sub
    ' Find resets a search that the user left set to the whole workbook.
    If block.Find("RBD_", , xlFormulas, xlPart, , , False) Is Nothing Then Exit Sub
    For Each prefix In PrefixesIn(block.Cells(1, 1).Formula)
        block.Replace Replace(prefix, "~", "~~"), "RBD_", xlPart, , False
    Next prefix
    block.Replace "RBD_", "RBD_", xlPart, , False
End Sub

' Formula2 keeps a spill a spill. Before Excel 2021 there is neither, so the cell is bound late.
Private Function EnterCell(ByVal cell As Object) As String
    On Error GoTo refused
    If HasFormula2(cell) Then
        cell.Formula2 = Unprefixed(cell.Formula2)
    Else
        cell.Formula = Unprefixed(cell.Formula)
    End If
    Exit Function
refused:
    EnterCell = Err.Description
End Function

Private Function HasFormula2(ByVal cell As Object) As Boolean
    On Error GoTo unknown
    HasFormula2 = cell.Formula2 <> ""
    Exit Function
unknown:
    If Err.Number <> NO_SUCH_MEMBER Then Err.Raise Err.Number, , Err.Description
End Function

' FormulaArray takes no long formula. Formulas follow a name that is renamed, so its names are shortened for a moment.
Private Function EnterArray(ByVal block As Range) As String
    Dim renamed As Collection, pair As Variant
    Set renamed = New Collection
    EnterArray = ShortenAndEnter(block, renamed)
    For Each pair In renamed
        block.Worksheet.Parent.Names(pair(0)).Name = pair(1)
    Next pair
End Function

Private Function ShortenAndEnter(ByVal block As Range, ByVal renamed As Collection) As String
    On Error GoTo refused
    If Not Fits(block) Then ShortenNames block.Worksheet.Parent, block.Cells(1, 1).Formula, renamed
    If Fits(block) Then
        block.FormulaArray = Unprefixed(block.Cells(1, 1).Formula)
    Else
        ShortenAndEnter = "it is a long array formula"
    End If
    Exit Function
refused:
    ShortenAndEnter = Err.Description
End Function

' Excel measures it in R1C1 style too.
Private Function Fits(ByVal block As Range) As Boolean
    If Len(Unprefixed(block.Cells(1, 1).Formula)) > LONGEST_ARRAY_FORMULA Then Exit Function
    Fits = Len(Unprefixed(block.Cells(1, 1).FormulaR1C1)) <= LONGEST_ARRAY_FORMULA
End Function

' A name that is also defined on a sheet is left alone: looking it up could find the other.
Private Sub ShortenNames(ByVal book As Workbook, ByVal formula As String, ByVal renamed As Collection)
    Dim defined As Name, taken As String, used As Collection, longName As Variant, letter As Long
    Set used = New Collection
    For Each defined In book.Names
        taken = taken & defined.Name & "|"
        If defined.Visible And InStr(defined.Name, "!") = 0 Then
            If InStr(1, formula, defined.Name, vbTextCompare) > 0 Then used.Add defined.Name
        End If
    Next defined
    letter = FIRST_IDEOGRAPH
    For Each longName In used
        If InStr(1, taken, "!" & longName & "|", vbTextCompare) = 0 Then
            Do While InStr(taken, ChrW(letter)) > 0
                letter = letter + 1
            Loop
            book.Names(longName).Name = ChrW(letter)
            renamed.Add Array(ChrW(letter), longName)
            letter = letter + 1
        End If
    Next longName
End Sub
