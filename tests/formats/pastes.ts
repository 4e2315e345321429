/** Tableaux as other programs and documents hold them. */
const r = String.raw;

export const RADAU_PASTES: Record<string, string> = {
  Wikipedia: r`{\displaystyle {\begin{array}{c|cc}1/3&5/12&-1/12\\1&3/4&1/4\\\hline &3/4&1/4\\\end{array}}}`,
  'Wikipedia, with the formula spelt out before it': `1\n/\n3\n5\n/\n12\n${r`{\displaystyle {\begin{array}{c|cc}{\frac {1}{3}}&{\frac {5}{12}}&-{\frac {1}{12}}\\1&3/4&1/4\\\hline &3/4&1/4\\\end{array}}}`}`,
  'the source of Wikipedia': r`:<math>
\begin{array}{c|cc}
1/3 & 5/12 & -1/12\\
1 & 3/4 & 1/4\\
\hline
& 3/4 & 1/4
\end{array}
</math>`,
  'LaTeX with layout': r`\[ \renewcommand\arraystretch{1.2}
\begin{array}{c|cc}
\tfrac13 & \tfrac5{12} & -\tfrac1{12} \\[3pt]
1 & \dfrac{3}{4} & \nicefrac{1}{4} \\[0.5ex] \hline
 & \frac34 & {1 \over 4} \\
\end{array} \]`,
  'a tabular': r`\begin{tabular}{c|cc} $1/3$ & $5/12$ & $-1/12$ \\ $1$ & $3/4$ & $\phantom{-}1/4$ \\ \midrule & $3/4$ & $1/4$ \end{tabular}`,
  'a table with a caption': r`\begin{table}[ht]\centering
\caption{Radau IIA, $s = 2$, order 3.}\label{tab:2}
\begin{tabular}{@{}r|rr@{}}\toprule
$c_i$ & $a_{i1}$ & $a_{i2}$ \\ \midrule
$\frac{1}{3}$ & $\frac{5}{12}$ % the first row
  & $-\frac{1}{12}$ \\
$1$ & $\frac{3}{4}$ & $\frac{1}{4}$\rule{0pt}{3ex} \\ \cline{1-3}
$b_i$ & \multicolumn{1}{c}{$\frac{3}{4}$} & $\frac{1}{4}$ \\ \bottomrule
\end{tabular}
\end{table}`,
  'an array that equals its symbols': r`\begin{equation}\begin{array}{c|c} \mathbf{c} & A \\ \hline & \mathbf{b}^T \end{array} =
\begin{array}{c|cc} 1/3 & 5/12 & -1/12 \\ 1 & 3/4 & 1/4 \\ \hline & 3/4 & 1/4 \end{array}\,.\end{equation}`,
  'LaTeX matrices': r`A=\begin{pmatrix} 5/12 & -1/12 \\ 3/4 & 1/4\end{pmatrix}, \quad b=\begin{pmatrix}3/4 \\ 1/4\end{pmatrix}`,
  'LaTeX matrices with factors': r`The method has
\begin{align*}
  \mathbf{A} &= \frac{1}{12}
  \begin{bmatrix} 5 & -1 \\
   9 & 3 \end{bmatrix}, &
  b^T &= \left( \frac34, \frac14 \right), \\
  c &= \left[\begin{array}{cc} \frac13 & 1 \end{array}\right]^\top.
\end{align*}`,
  'a transposed LaTeX matrix': r`$A^T = \begin{pmatrix} 5/12 & 3/4 \\ -1/12 & 1/4\end{pmatrix}$ and $b = (3/4, 1/4)^T$`,
  'LaTeX entries': r`$a_{11} = \frac{5}{12}$, $a_{12} = -\frac{1}{12}$, $a_{2,1} = b_1 = \frac34$, $a_{22} = b_2 = \frac14$.`,
  NumPy:
    'import numpy as np\nA = np.array([[5/12, -1/12],\n  [3/4, 1/4]])\nb = np.array([3/4, 1/4], dtype=float)\nc = np.array([1/3, 1.])',
  'NumPy with factors':
    'A = np.array([[5., -1.], [9., 3.]]) / 12\nb = A[-1, :].copy()  # stiffly accurate\nprint(A, b)',
  'NumPy transposed': 'A = 1/12 * np.array([[5, 9], [-1, 3]]).T\nb = A[1]',
  'NumPy reshaped': 'A = np.array([5/12, -1/12, 3/4, 1/4]).reshape(2, 2)\nb = np.array((3/4, 1/4))',
  'NumPy entry by entry':
    'A = np.zeros((2, 2))\nA[0, 0] = 5/12; A[0][1] = -1/12\nA[1, :] = [3/4, 1/4]\nb = np.zeros(2)\nb[:] = A[-1]',
  'a Python function':
    'def radau(dtype=float):\n    """Radau IIA [1], s = 2."""\n    A = [[5/12, -1/12],\n         [3/4, 1/4]]\n    b, c = [3/4, 1/4], [1/3, 1]\n    return A, b, c\n',
  'a Python class':
    'class Radau(RK):\n    order = 3\n    nodes = np.array([1 / 3, 1])\n    weights = np.array(\n        [\n            1\n            - 1 / 4,\n            1 / 4,\n        ]\n    )\n    matrix: np.ndarray = np.array([[5 / 12, -1 / 12], [3 / 4, 1 / 4]])',
  'keyword arguments': 'radau = ButcherTableau(\n  A=[[5/12, -1/12], [3/4, 1/4]],\n  b=[3/4, 1/4],\n)',
  'a Python dict': "{'A': [[5/12, -1/12], [3/4, 1/4]], 'b': [3/4, 1/4]}",
  'a dict in double quotes': '{"A": [[5/12, -1/12], [3/4, 1/4]], "b": [3/4, 1/4], "order": 3}',
  'a named dict': "RADAU = {\n  'A': np.array([[5/12, -1/12], [3/4, 1/4]]),\n  'b': (3/4, 1/4),\n}",
  fractions:
    'from fractions import Fraction as Fr\nA = [[Fr(5,12), Fr(-1,12)], [Fraction(3, 4), Fraction("1/4")]]\nb = [Fr(3)/4, Fr(1,4)]',
  SymPy:
    'import sympy as sp\nR = sp.Rational\nA = sp.Matrix([[R(5, 12), -R(1, 12)], [sp.S(3)/4, S.Half**2]])\nb = Matrix([R(3, 4), Rational(1, 4)])',
  'SymPy, printed': 'Matrix([\n[5/12, -1/12],\n[ 3/4,   1/4]])\nMatrix([[3/4], [1/4]])',
  'SymPy, drawn': '>>> pprint(A)\n⎡5/12  -1/12⎤\n⎢           ⎥\n⎣3/4    1/4 ⎦\n>>> pprint(b.T)\n[3/4  1/4]',
  'SymPy, in ASCII': '[5/12  -1/12]\n[           ]\n[3/4    1/4 ]\n\n[3/4  1/4]',
  Mathematica: 'A = {{5/12, -1/12}, {3/4, 1/4}}; b = {3/4, 1/4}; c = {1/3, 1};',
  'a Mathematica session':
    'In[1]:= NDSolve`ImplicitRungeKuttaRadauIIACoefficients[3, Infinity]\n\nOut[1]= {{{5/12, -(1/12)}, {3/4, 1/4}}, {3/4, 1/4}, {1/3, 1}}',
  'Mathematica rules': '(* Radau *) <|"A" -> 1/12*{{5, -1}, {9, 3}}, "b" -> {Rational[3, 4], 1/4}|>',
  Julia: 'A = Rational{BigInt}[5//12 -1//12; 3//4 1//4]\nb = Float64[3/4, 1/4]',
  'a Julia function':
    'function constructRadau(T::Type = Float64)\n    A = [5 // 12 -1 // 12\n         3 // 4 1 // 4]\n    c = [1 // 3; 1]\n    α = @SVector [3 // 4, big"1" // 4]\n    A = map(T, A)\n    α = map(T, α)\n    return ImplicitRKTableau(A, c, α, 3)\nend',
  'Julia entry by entry':
    'A = zeros(T, 2, 2)\nA[1, 1] = convert(T, 5//12)\nA[1, 2] = T(-1//12)\nA[2, :] .= [3//4, 1//4]\nb = A[end, :]',
  'Julia, printed':
    '2×2 Matrix{Rational{Int64}}:\n 5//12  -1//12\n 3//4    1//4\n\n2-element Vector{Rational{Int64}}:\n 3//4\n 1//4\n',
  'a Julia session':
    'julia> A = [5//12 -1//12; 3//4 1//4]\n2×2 Matrix{Rational{Int64}}:\n 5//12  -1//12\n 3//4    1//4\n\njulia> rk.b\n2-element Vector{Rational{Int64}}:\n 3//4\n 1//4',
  'RootedTrees.jl':
    'RungeKuttaMethod{Rational{Int64}} with\nA: 2×2 Matrix{Rational{Int64}}:\n 5//12  -1//12\n 3//4    1//4\nb: 2-element Vector{Rational{Int64}}:\n 3//4\n 1//4\nc: 2-element Vector{Rational{Int64}}:\n 1//3\n 1',
  'a MATLAB function':
    "function [A, b, c] = radau()\n%{\nA = [1]\n%}\n  A = [5, -1; ...\n       9, 3]./12;  % it's exact\n  b = A(end, :)';\n  c = [1/3 1].';\nend",
  'a MATLAB struct': 'rk.A = 1/12*[5 -1\n 9 3]; rk.b = [3 1]/4; rk.order = 3;',
  'a whole array in MATLAB': 'butcher = [1/3 5/12 -1/12; 1 3/4 1/4; 0 3/4 1/4];',
  'symbolic MATLAB': 'A =\n \n[5/12, -1/12]\n[ 3/4,   1/4]\n \nb =\n \n[3/4, 1/4]',
  C: 'static const double A[2][2] = {{5.0/12, -1.0/12}, // row 1\n {3./4., 1/4.0L} // 1/2\n};\nconst double b[] = {3.0f/4, (double)1/4}, c[2] = {1.0/3, 1};',
  'C in one list':
    '#define S 2\n/* a | b */\nconst double rk_A[S*S] = {5.0/12, -1.0/12, 3.0/4, 1.0/4};\nconst double rk_b[S] = {3.0/4, 1.0/4};',
  'C entry by entry':
    'void init(void) {\n  double a[2][2], b[2];\n  a[0][0] = 5.0/12; a[0][1] = -1.0\n    / 12;\n  a[1][0] = b[0] = 3.0/4;\n  a[1][1] = b[1] = 1.0/4;\n}',
  'C++':
    'const std::vector<std::vector<double>> A = {{5.0/12, -1.0/12}, {3.0/4, 1.0/4}};\nconstexpr std::array<double, 2> b = {3.0/4, 1.0/4};',
  Eigen: 'A << 5.0/12, -1.0/12,\n     3.0/4, 1.0/4;\nb << 3.0/4, 1.0/4;',
  Rust: 'const A: [[f64; 2]; 2] = [[5.0 / 12.0, -1.0 / 12.0], [3.0 / 4.0, 1.0 / 4.0]];\nlet b = vec![3.0 / 4.0, 1.0 / 4.0];',
  Fortran:
    'a(1,1) = 5.d0/12.d0\na(1,2) = -1.d0/12.d0\na(2,1) = 3.d0/4.d0\na(2,2) = 1.d0/4.d0\nb(1) = A(2,1) ! stiffly accurate\nb(2) = a(2,2)',
  'Fortran, by columns':
    'real(dp), parameter :: a(2,2) = reshape([5._dp/12, 3._dp/4, &\n  & -1._dp/12, 1._dp/4], [2, 2])\nreal(kind=8), dimension(2) :: b = (/ 3.d0/4, 1.d0/4 /)',
  'Fortran, by rows': 'a = reshape((/5.d0, -1.d0, 9.d0, 3.d0/), (/2,2/), order=(/2,1/))/12\nb(1:2) = a(2,:)',
  'Fortran 77':
    'C     RADAU IIA, A AND B\n      PARAMETER (A11=5.D0/12.D0, A12=-1.D0/12.D0,\n     &  A21=3.D0/4.D0, A22=1.D0/4.D0)\n      B1=A21\n      B2=A22',
  'a constructor': 'rk = RungeKuttaMethod([5//12 -1//12; 3//4 1//4], [3//4, 1//4])',
  'a dict of strings': "{'A': [['5/12', '-1/12'], ['3/4', '1/4']], 'b': ['3/4', '1/4'], 'bhat': None}",
  'a struct of C':
    'static const struct tab radau = {\n  .s = 2,\n  .A = {{5./12, -1./12}, {3./4, 1./4}},\n  .b = {3./4, 1./4},\n};',
  'a struct call': "rk = struct('A', [5/12 -1/12; 3/4 1/4], 'b', [3/4 1/4]);",
  'a matrix and a plain row': 'A = [5/12 -1/12; 3/4 1/4]\nb = 3/4 1/4',
  'a title with brackets over a sheet': 'Radau IIA (order = 3) [Ehle]\n1/3,5/12,-1/12\n1,3/4,1/4\n,3/4,1/4',
  'C with words of Fortran in a comment':
    '/* in\n double precision */\ndouble A[] = {5./12, -1./12, 3./4, 1./4}; // (/ rows /)\ndouble b[] = {3./4, 1./4};',
  'std::array':
    'std::array<std::array<double, 2>, 2> A = {{{5./12, -1./12}, {3./4, 1./4}}};\ndouble b[] = {3./4, 1./4};',
  'Fortran in capitals':
    'A = RESHAPE(SOURCE=(/5D0, -1D0, 9D0, 3D0/), SHAPE=(/2,2/), ORDER=(/2,1/))/12\nB = [REAL(DP) :: 3D0/4, 1D0/4]',
  'Julia with a word of C in a comment':
    '# in double precision\na11 = 5//12\na12 = -1//12\na21 = 3 // 4\na22 = 1//4\nb1 = 3//4\nb2 = 1//4',
  SMatrix: 'A = SMatrix{2,2,Float64}(5/12, 3/4, -1/12, 1/4)\nb = SMatrix{1,2}(3/4, 1/4)',
  'MATLAB under a title with a word of NumPy': 'Butcher array\nA = reshape([5 9 -1 3], 2, [])/12; b = [3 1]/4;',
  'MATLAB with numbered rows': '% Radau\nA = [5/12 -1/12 % 1\n     3/4 1/4];\nb = [3/4 1/4];',
  'a row that starts with a sign': 'A = [5/12, -1/12\n + 3/4, 1/4]\nb = [¾ ¼]',
  'NumPy with an open size': 'A = np.array([5, -1, 9, 3]).reshape(2, -1)/12\nb = A[-1]',
  'SymPy with sizes': 'A = Matrix(2, 2, [5, -1, 9, 3])/12\nb = A[-1, :]',
  Partition: 'A = Partition[{5, -1, 9, 3}/12, 2]; b = Last[A]',
  'rules with widths': r`\begin{tabular}{c|cc} \toprule[1pt] 1/3 & 5/12 & $-$1/12 \\ 1 & 3/4 & 1/4 \\ \midrule[.5pt] & 3/4 & 1/4 \end{tabular}`,
  wikitable:
    '{| class="wikitable"\n|+ Radau IIA\n|-\n| style="border-right:1px solid;" | 1/3\n| {{sfrac|5|12}}\n| &minus;1/12\n|-\n| 1 || 3/4 || 1/4\n|-\n| || 3/4 || 1/4\n|}',
  YAML: 'order: 3\nA: [[5/12, -1/12], [3/4, 1/4]]\nb: [3/4, 1/4]',
  captions: 'Nodes c:\n[1/3 1]\nMatrix A:\n[[5/12 -1/12]\n [3/4 1/4]]\nb [3/4 1/4]',
};

/** To four places, which must stay as they are written. */
export const ROUNDED_PASTES: Record<string, string> = {
  'NumPy, printed': '[[ 0.4167 -0.0833]\n [ 0.7500  0.2500]]\n[0.7500 0.2500]',
  'a Python session':
    '>>> A\narray([[ 0.4167, -0.0833],\n       [ 0.7500,  0.2500]])\n>>> print(rk.b)\n[0.7500\n 0.2500]',
  IPython:
    'In [3]: A\nOut[3]: \narray([[ 0.4167, -0.0833],\n       [ 0.7500,  0.2500]])\n\nIn [4]: b\nOut[4]: array([0.7500, 0.2500])',
  'a MATLAB session':
    '>> [A, b] = radau(2)\n\nA =\n\n  Column 1\n\n    0.4167\n    0.7500\n\n  Column 2\n\n   -0.0833\n    0.2500\n\n\nb =\n\n    0.7500    0.2500\n\n>> ',
  'Fortran DATA': '      DATA A /0.4167D0, 0.7500D0,\n     1  -0.0833D0, 0.2500D0/, B /0.7500D0, 1*0.2500D0/',
  'Fortran DATA by rows':
    '      DATA ((A(I,J), J=1,2), I=1,2) /0.4167D0, -0.0833D0, 0.7500D0, 0.2500D0/\n      DATA (B(I), I=1,2) /0.7500D0, 0.2500D0/',
  Mathematica: 'a = {{0.4167`4., -0.0833`4.}, {0.7500, 0.2500*^0}}; b = {0.7500, 0.2500} // N',
};

export const RK4_PASTES: Record<string, string> = {
  NodePy:
    'Classical RK4\nThe original four-stage, fourth-order method\n 0   |\n 1/2 | 1/2\n 1/2 |      1/2\n 1   |           1\n_____|____________________\n     | 1/6  1/3  1/3  1/6',
  'blanks after bars that do not align': '0 |\n1/2 | 1/2\n1/2 |     1/2\n1 |         1\n| 1/6 1/3 1/3 1/6',
  'blanks in columns that are a little off':
    '0   |\n1/2 | 1/2\n1/2 |      1/2\n1   |          1\n    | 1/6  1/3  1/3  1/6',
  'blanks without bars': '0\n1/2  1/2\n1/2       1/2\n1              1\n     1/6  1/3  1/3  1/6',
  'LaTeX with short rows': r`\begin{array}{c|cccc} 0 \\ 1/2 & 1/2 \\ 1/2 & & 1/2 \\ 1 & & & 1 \\ \hline & 1/6 & 1/3 & 1/3 & 1/6 \end{array}`,
  'LaTeX with an empty first row': r`\begin{array}{c|cccc} & & & & \\ 1/2 & 1/2 \\ 1/2 & & 1/2 \\ 1 & & & 1 \\ \hline & 1/6 & 1/3 & 1/3 & 1/6 \end{array}`,
  'a LaTeX matrix with blanks': r`A = \begin{pmatrix} 0 \\ 1/2 & \\ & 1/2 \\ & & 1 & 0 \end{pmatrix}, b = \frac16 (1, 2, 2, 1)`,
  'a subdiagonal': 'A = diag([1/2 1/2 1], -1);\nb = [1 2 2 1]/6;',
  'repeated entries': 'A = [[0]*4, [1/2] + [0]*3, [0, 1/2, 0, 0], [0, 0, 1, 0]]\nb = [1/6] + 2*[1/3] + [1/6]',
  NDSolve: 'rk4amat = {{1/2}, {0, 1/2}, {0, 0, 1}};\nrk4bvec = {1/6, 1/3, 1/3, 1/6};\nrk4cvec = {1/2, 1/2, 1};',
  'C with rows cut short':
    'double A[4][4] = {{0}, {1./2}, {0, 1./2}, {0, 0, 1}};\ndouble b[4] = {1./6, 1./3, 1./3, 1./6};',
  'numbered names': 'c2 = 1/2; c3 = 1/2\na21 = 1/2; a32 = 1/2; a43 = 1\nb1 = 1/6; b2 = 1/3; b3 = b2; b4 = b1',
  'MATLAB entry by entry':
    's = 4; A = zeros(s); b = zeros(s, 1);\nA(2,1) = 1/2; A(3,2) = 1/2; A(4,3) = 1;\nb(1) = 1/6; b(2:3) = 1/3; b(s) = 1/6;',
  'Julia without a word of its own': 'A = zeros(4, 4)\nA[2,1] = 1/2\nA[3,2] = 1/2\nA[4,3] = 1\nb = [1, 2, 2, 1]/6',
  'Julia, printed with dots':
    'julia> A\n4×4 SparseMatrixCSC{Rational{Int64}, Int64} with 3 stored entries:\n  ⋅     ⋅    ⋅  ⋅\n 1//2   ⋅    ⋅  ⋅\n  ⋅    1//2  ⋅  ⋅\n  ⋅     ⋅    1  ⋅\n\njulia> b = [1, 2, 2, 1] .// 6;',
};

/** The L-stable method with γ = 1 − √2/2. */
export const SDIRK_PASTES: Record<string, string> = {
  'a table with a constant': 'γ | γ\n1 | 1-γ γ\n--+-----\n  | 1-γ γ\nwhere γ = 1 - √2/2',
  'LaTeX with a constant': r`\begin{array}{c|cc} \gamma & \gamma & 0 \\ 1 & 1-\gamma & \gamma \\ \hline & 1 - \gamma & \gamma \end{array}, \qquad \text{with } \gamma = 1-\frac{\sqrt2}{2} \approx 0.29.`,
  Wikipedia: r`{\displaystyle {\begin{array}{c|cc}x&x&0\\1&1-x&x\\\hline &1-x&x\\\end{array}}} with {\displaystyle x={\frac {4-2{\sqrt {2}}}{4}}}.`,
  NumPy: 'g = 1 - 2**-0.5\nA = g*np.eye(2)\nA[1, 0] = np.sqrt(2)/2\nb = [1 - g, g]',
  MATLAB: 'd = (2-sqrt(2))/2;\nA = [d 0; 1 - d d]; b = [1-d, d];',
  Julia: 'γ = 1 - √2/2\nA = [γ 0; 1-γ 2γ/2]\nb = A[end, :]',
  Mathematica: 'g = 1/2 (2 - Sqrt[2]);\nA = {{g, 0}, {1/Sqrt[2], g}}; b = A[[2]];',
  C: '#define G (1.0 - sqrt(2.0)/2)\ndouble A[2][2] = {{G}, {1 - G, G}};\ndouble b[2] = {pow(2.0, -0.5), G};',
  'SymPy, drawn':
    'A =\n⎡    √2        ⎤\n⎢1 - ──    0   ⎥\n⎢    2         ⎥\n⎢              ⎥\n⎢  √2        √2⎥\n⎢  ──    1 - ──⎥\n⎣  2         2 ⎦\nb = [sqrt(2)/2, 1 - sqrt(2)/2]',
};

/** Heun's method with Euler's embedded. */
export const PAIR_PASTES: Record<string, string> = {
  SUNDIALS:
    'ARK_BUTCHER_TABLE(HEUN, {\n  ARKodeButcherTable B = ARKodeButcherTable_Alloc(2, SUNTRUE);\n  B->q = 2;\n  B->p = 1;\n  B->A[1][0] = SUN_RCONST(1.);\n  B->b[0] = SUN_RCONST(1.0)/SUN_RCONST(2.0);\n  B->b[1] = B->b[0];\n  B->d[0] = SUN_RCONST(1.);\n  B->c[1] = SUN_RCONST(1.);\n  return B;\n})',
  'orders in the corners': r`\begin{array}{r|cc} 0 & 0 & 0 \\ 1 & 1 & 0 \\ \hline 2 & 1/2 & 1/2 \\ 1 & 1 & 0 \end{array}`,
  'orders in the corners of a matrix': 'B = [0 0 0; 1 1 0; 2 1/2 1/2; 1 1 0];',
  'labels in the corners': r`\begin{array}{c|cc} 0 \\ 1 & 1 \\ \hline b^T & 1/2 & 1/2 \\ \hline \hat{b}^T & 1 & 0 \end{array}`,
  'a list of entries': 'c[2]=1,\na[2,1]=1,\nb[1]=1/2,\nb[2]=1/2,\nb*[1]=1,\nb*[2]=0',
  'a blank weight': ' 0 |\n 1 | 1\n___|__________\n   | 1/2  1/2\n   | 1',
  'two rows of weights': 'matrix = np.array([[0, 0], [1, 0]])\nweights = np.array([[1/2, 1/2], [1, 0]])',
  'a blank weight after a label': '| 0 | 0 | 0 |\n| 1 | 1 | 0 |\n| b | 1/2 | 1/2 |\n| b* | 1 | |',
  'high and low': 'rk = {"A": [[0, 0], [1, 0]], "b_high": [1/2, 1/2], "b_low": [1, 0]}',
  b2: 'A = [[0, 0], [1, 0]]\nb = [1/2, 1/2]\nb2 = [1, 0]',
  'a copy that is changed':
    'A = np.array([[0, 0], [1, 0]])\nb = np.ones(2)/2\nb_hat = b.copy()\nb_hat[0] = 1\nb_hat[1] = 0',
};
