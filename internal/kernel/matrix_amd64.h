// UNLESS_AVX2 hands the call to its pure-Go twin on older processors.
#define UNLESS_AVX2(twin) \
	CMPB ·level(SB), $const_avx2; \
	JGE  2(PC);                   \
	JMP  twin(SB)

// IF_AVX512 hands the call to its wider twin.
#define IF_AVX512(twin) \
	CMPB ·level(SB), $const_avx512; \
	JLT  2(PC);                     \
	JMP  twin(SB)

// LOAD reads the address of a Matrix's entries, and its stride in bytes.
#define LOAD(matrix, data, stride) \
	MOVQ Matrix_Data(matrix), data;     \
	MOVQ Matrix_Stride(matrix), stride; \
	SHLQ $3, stride

// HEIGHT reads the length in bytes of a Matrix's padded columns.
#define HEIGHT(matrix, bytes) \
	MOVQ Matrix_Rows(matrix), bytes; \
	ADDQ $7, bytes;                  \
	ANDQ $-8, bytes;                 \
	SHLQ $3, bytes

// The exchange loops go through the blocks of rows, and in each through the
// columns. The block of the pivot row comes last, because all read that row.
//
//	DI, DX  the table, and its stride    SI  the pivot column    R8   the pivot row's offset
//	BX      the height                   CX  the columns         R9   the offset of its block
//	AX      the offset of this block     R10 the column R11      X0   −1/pivot
//
// With the pivot set to −1 and its column to zero, that column needs no special case.
#define BEGIN_EXCHANGE \
	MOVQ   t+0(FP), AX;         \
	MOVQ   r+8(FP), R8;         \
	MOVQ   c+16(FP), SI;        \
	LOAD(AX, DI, DX);           \
	HEIGHT(AX, BX);             \
	MOVQ   Matrix_Cols(AX), CX; \
	IMULQ  DX, SI;              \
	ADDQ   DI, SI;              \
	SHLQ   $3, R8;              \
	MOVQ   $0xbff0000000000000, AX; \
	VMOVQ  AX, X1;              \
	VDIVSD (SI)(R8*1), X1, X0;  \
	MOVQ   AX, (SI)(R8*1);      \
	MOVQ   R8, R9;              \
	ANDQ   $-64, R9;            \
	MOVQ   R9, AX

#define ADVANCE_BLOCK \
	ADDQ    $64, AX; \
	XORQ    R11, R11; \
	CMPQ    AX, BX;  \
	CMOVQEQ R11, AX; \
	MOVQ    DI, R10

#define ADVANCE_COLUMN(label) \
	ADDQ DX, R10; \
	INCQ R11;     \
	CMPQ R11, CX; \
	JLT  label

// COLLECT adds the eight bits in R11 to the mask R14, at the rows of this block.
#define COLLECT \
	MOVQ  AX, R10;       \
	SHRQ  $3, R10;       \
	SHLXQ R10, R11, R11; \
	ORQ   R11, R14

// The products go through the columns of x, the blocks of rows, and the terms of
// the sums in a block, which stay in registers.
//
//	DI, R8   a column of dst, and its stride     AX  the block's offset
//	SI, DX   a, and its stride                   BX  the height of a
//	R9, R10  a column of x, and its stride       CX  the number of terms
//	R11      the columns left                    R12 the block of a column of a
#define OPERANDS(dst, a, x) \
	MOVQ dst, AX;             \
	LOAD(AX, DI, R8);         \
	MOVQ a, AX;               \
	LOAD(AX, SI, DX);         \
	HEIGHT(AX, BX);           \
	MOVQ Matrix_Cols(AX), CX; \
	MOVQ x, AX;               \
	LOAD(AX, R9, R10);        \
	MOVQ Matrix_Cols(AX), R11

// BEGIN_TERMS points R12 at the block of a, and R13 at the column of x. R14 counts down.
#define BEGIN_TERMS \
	LEAQ (SI)(AX*1), R12; \
	MOVQ R9, R13;         \
	MOVQ CX, R14

#define NEXT_TERM(label) \
	ADDQ DX, R12; \
	ADDQ $8, R13; \
	DECQ R14;     \
	JNZ  label

#define NEXT_BLOCK(label) \
	ADDQ $64, AX; \
	CMPQ AX, BX;  \
	JLT  label

#define NEXT_COLUMN(label) \
	ADDQ R8, DI;  \
	ADDQ R10, R9; \
	DECQ R11;     \
	JNZ  label

// BASE loads into R15 the distance from dst to base. R14 is all ones, or zero if there is no base.
#define BASE(base) \
	MOVQ  base, R15;             \
	XORQ  R14, R14;              \
	TESTQ R15, R15;              \
	JZ    4(PC);                 \
	MOVQ  Matrix_Data(R15), R15; \
	SUBQ  DI, R15;               \
	DECQ  R14
