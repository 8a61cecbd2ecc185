"""Random formulas over the cells A1:C1 (which vary) and a fixed table, for differential tests."""

import random
import re

TABLE = {
    **{f"E{i}": key for i, key in enumerate((-4, -1, 0.5, 2, 3.5), 1)},
    **{f"F{i}": value for i, value in enumerate((7, 2.5, -3, 0.25, 11), 1)},
    **{f"G{i}": word for i, word in enumerate(("peat", "clay", "silt", "sand", "rock"), 1)},
    "H1": 4,
    "H2": "note",
    "H4": -2,
}
# In a pattern, N is any number and T any test.
NUMBERS = """
    N+N  N-N  N*N  N/N  N+N*N  N-N-N  N/N*N  -N^2  (ABS(N)+0.5)^SIN(N)  2^-SIN(N)  N^3^2  N%  -N  +N  N*-N  T*N  --T
    ABS(N)  SIGN(N)  SQRT(N)  EXP(SIN(N))  LN(N)  LOG10(N)  LOG(N)  LOG(N,3)  POWER(N,2)  SQRTPI(N)  PI()
    SIN(N)  COS(N)  TAN(N/7)  ASIN(N/4.1)  ACOS(N/4.1)  ATAN(N)  ATAN2(N,0.3)  _xlfn.COT(N+0.013)  _xlfn.SEC(N)
    _xlfn.CSC(N+0.013)  _xlfn.ACOT(N)
    SINH(SIN(N))  COSH(COS(N))  TANH(N)  ASINH(N)  ACOSH(N+0.013)  ATANH(N/4.1)  RADIANS(N)  DEGREES(N)
    ERF(N)  ERFC(N)  _xlfn.GAMMA(2+SIN(N))  GAMMALN(N)  FACT(3.1+3*SIN(N))
    INT(N+0.013)  TRUNC(N+0.013)  ROUND(N+0.0013,1)  ROUNDUP(N+0.0013,1)  ROUNDDOWN(N+0.013,-1)  MOD(N+0.013,-1.5)
    QUOTIENT(N+0.013,0.7)  CEILING(N+0.013,0.5)  FLOOR(N+0.013,0.5)  MROUND(ABS(N)+0.013,0.25)
    _xlfn.CEILING.MATH(N+0.013)  _xlfn.FLOOR.MATH(N+0.013,2)
    NORMSDIST(N)  NORMSINV(N/4.1)  NORMDIST(N,1,2,T)  NORMINV(0.3,N,N)  _xlfn.NORM.S.DIST(N,FALSE)  STANDARDIZE(N,1,N)
    _xlfn.LOGNORM.INV(0.8,SIN(N),0.3)  LOGNORMDIST(ABS(N)+1,1,2)  _xlfn.PHI(N)
    IF(T,N,N)  IF(T,N,1/0)  IF(T,N)+0  IF(T,,N)+0  IFERROR(N,N)  _xlfn.IFS(T,N,T,N)  CHOOSE(2.51+SIN(N),N,N,N)
    _xlfn.SWITCH(SIGN(A1),1,N,0,5,N)
    SUM(N,N)  SUM(A1:C1,N)  SUM(H1:H4)  MAX(N,N,H1:H4)  MIN(A1:C1,N)  AVERAGE(H1:H4,N)  PRODUCT(A1:C1)  SUMSQ(N,A1:B1)
    COUNT(A1:H1)  MEDIAN(A1:C1,N)  STDEV(A1:C1)  SMALL(A1:C1,2)  LARGE(F1:F5,2+SIGN(B1))  ROWS(E1:F5)  COLUMNS(E1:F5)
    SUMPRODUCT(E1:E5,F1:F5*A1)  SUMPRODUCT((E1:E5<B1)*F1:F5)  SUMPRODUCT(SQRT(ABS(A1:C1)),{1,2,3})
    SUMPRODUCT(--ISNUMBER(H1:H4))  SUMIF(E1:E5,">0",F1:F5)  SUMIF(G1:G5,"sand",F1:F5)  COUNTIF(A1:C1,"<1.01")
    VLOOKUP(N+0.013,E1:F5,2)  VLOOKUP(INT(A1),E1:F5,2,FALSE)  HLOOKUP(B1,{-9,0,2;1,2,3},2,TRUE)
    LOOKUP(N+0.013,E1:E5,F1:F5)
    MATCH(N+0.013,E1:E5,1)  MATCH(C1,{9,1,-1},-1)  INDEX(F1:F5,MATCH(A1,E1:E5))  INDEX(E1:F5,2+SIGN(A1),1+(B1>0))
    INDEX(F1:F5,MATCH(IF(T,"CLAY","rock"),G1:G5,0))  SUM(INDEX(E1:F5,2+SIGN(C1),0))
    FORECAST(N,F1:F5,E1:E5)  SLOPE(A1:C1,{1,2,4})  INTERCEPT(A1:C1,{1,2,4})  SUM(TREND(F1:F5,E1:E5,A1))
    FORECAST(A1,OFFSET(F1,MATCH(SIN(A1),E1:E5)-1,0,2),OFFSET(E1,MATCH(SIN(A1),E1:E5)-1,0,2))
    SUMPRODUCT(MMULT(A1:C1,{1;2;4}))  MDETERM(E1:F2)  SUMPRODUCT(MMULT(MINVERSE(E1:F2),TRANSPOSE(A1:B1)))
""".split()
TESTS = """
    (N+0.013>N)  (N<=N+0.013)  (A1=INT(A1))  (B1<>C1)  (H3=0)  (H3="")  (H2>N)  AND(T,T)  OR(T,T)  NOT(T)
    _xlfn.XOR(T,T)
    ISERROR(N)  ISNUMBER(SQRT(A1))  ISTEXT(IF(T,"a",1))  ISBLANK(H3)  (LOOKUP(SIN(A1),E1:E5,G1:G5)="Clay")  TRUE()
""".split()
LEAVES = ("A1", "B1", "C1", "A1", "B1", "C1", "2", "0.7", "1.5E-1", "(H3+0)", "F2")


def formulas(count, seed):
    """Every pattern once with plain arguments, then `count` nested ones."""
    rng = random.Random(seed)

    def fill(pattern, depth):
        def part(found):
            if found[0] == "T":
                return fill(rng.choice(TESTS if depth > 0 else TESTS[:4]), depth - 1)
            return (
                f"({fill(rng.choice(NUMBERS), depth - 1)})" if depth > 0 and rng.random() < 0.8 else rng.choice(LEAVES)
            )

        return re.sub(r"(?<![\w.])[NT](?![\w.(])", part, pattern)

    plain = [fill(pattern, 0) for pattern in NUMBERS] + [fill(pattern, 0) + "+0" for pattern in TESTS]
    return plain + [fill(rng.choice(NUMBERS), rng.randint(1, 3)) for _ in range(count)]
