//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "matrix_amd64.h"

// The products share their loops: over the columns of x, over the blocks of
// rows, and over the terms of the sums in a block, which stay in Y0 and Y1.
//
//	DI, R8   a column of dst, and its stride     AX  the block's offset
//	SI, DX   a, and its stride                   BX  the height of a
//	R9, R10  a column of x, and its stride       CX  the number of terms
//	R11      the columns left                    R12 the block of a's column R13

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

#define BEGIN_BLOCK \
	VMOVUPD (DI)(AX*1), Y0;   \
	VMOVUPD 32(DI)(AX*1), Y1; \
	LEAQ    (SI)(AX*1), R12;  \
	XORQ    R13, R13

#define NEXT_TERM(label) \
	ADDQ DX, R12; \
	INCQ R13;     \
	CMPQ R13, CX; \
	JLT  label

#define NEXT_BLOCK(label) \
	VMOVUPD Y0, (DI)(AX*1);   \
	VMOVUPD Y1, 32(DI)(AX*1); \
	ADDQ    $64, AX;          \
	CMPQ    AX, BX;           \
	JLT     label

#define NEXT_COLUMN(label) \
	ADDQ R8, DI;  \
	ADDQ R10, R9; \
	DECQ R11;     \
	JNZ  label

// func mulAdd(dst *Matrix, sign float64, a, x *Matrix)
TEXT ·mulAdd(SB), NOSPLIT, $0-32
	UNLESS_AVX2(·mulAddGeneric)
	OPERANDS(dst+0(FP), a+16(FP), x+24(FP))
	VBROADCASTSD sign+8(FP), Y14

pair:
	// Two columns at a time share the loads of a.
	CMPQ R11, $2
	JLT  single
	LEAQ (DI)(R8*1), R14
	LEAQ (R9)(R10*1), R15
	XORQ AX, AX

pairBlock:
	LEAQ   (SI)(AX*1), R12
	XORQ   R13, R13
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

pairTerm:
	VMOVUPD      (R12), Y4
	VMOVUPD      32(R12), Y5
	VBROADCASTSD (R9)(R13*8), Y6
	VBROADCASTSD (R15)(R13*8), Y7
	VFMADD231PD  Y4, Y6, Y0
	VFMADD231PD  Y5, Y6, Y1
	VFMADD231PD  Y4, Y7, Y2
	VFMADD231PD  Y5, Y7, Y3
	NEXT_TERM(pairTerm)
	VFMADD213PD  (DI)(AX*1), Y14, Y0
	VFMADD213PD  32(DI)(AX*1), Y14, Y1
	VFMADD213PD  (R14)(AX*1), Y14, Y2
	VFMADD213PD  32(R14)(AX*1), Y14, Y3
	VMOVUPD      Y2, (R14)(AX*1)
	VMOVUPD      Y3, 32(R14)(AX*1)
	NEXT_BLOCK(pairBlock)
	LEAQ         (DI)(R8*2), DI
	LEAQ         (R9)(R10*2), R9
	SUBQ         $2, R11
	JNZ          pair
	VZEROUPPER
	RET

single:
	XORQ AX, AX

block:
	BEGIN_BLOCK

term:
	VBROADCASTSD (R9)(R13*8), Y2
	VMULPD       Y14, Y2, Y2
	VFMADD231PD  (R12), Y2, Y0
	VFMADD231PD  32(R12), Y2, Y1
	NEXT_TERM(term)
	NEXT_BLOCK(block)
	VZEROUPPER
	RET

// func mulAddAbs(dst, a, x *Matrix)
TEXT ·mulAddAbs(SB), NOSPLIT, $0-24
	UNLESS_AVX2(·mulAddAbsGeneric)
	OPERANDS(dst+0(FP), a+8(FP), x+16(FP))
	VPCMPEQQ Y14, Y14, Y14
	VPSRLQ   $1, Y14, Y14               // every bit but the sign

column:
	XORQ AX, AX

block:
	BEGIN_BLOCK

term:
	VBROADCASTSD (R9)(R13*8), Y2
	VANDPD       (R12), Y14, Y3
	VANDPD       32(R12), Y14, Y4
	VFMADD231PD  Y3, Y2, Y0
	VFMADD231PD  Y4, Y2, Y1
	NEXT_TERM(term)
	NEXT_BLOCK(block)
	NEXT_COLUMN(column)
	VZEROUPPER
	RET

// ADD_EXACT adds entry·Y4 to sum, and both rounding errors to lost.
#define ADD_EXACT(entry, sum, lost) \
	VMOVUPD     entry, Y5;     \
	VMULPD      Y4, Y5, Y6;    \
	VFMSUB213PD Y6, Y4, Y5;    \
	VADDPD      Y6, sum, Y7;   \
	VSUBPD      sum, Y7, Y8;   \
	VSUBPD      Y8, Y7, Y9;    \
	VSUBPD      Y9, sum, Y9;   \
	VSUBPD      Y8, Y6, Y6;    \
	VADDPD      Y9, Y5, Y5;    \
	VADDPD      Y6, Y5, Y5;    \
	VADDPD      Y5, lost, lost; \
	VMOVAPD     Y7, sum

// func mulAddExact(hi, lo *Matrix, sign float64, a, x *Matrix)
TEXT ·mulAddExact(SB), NOSPLIT, $0-40
	UNLESS_AVX2(·mulAddExactGeneric)
	OPERANDS(hi+0(FP), a+24(FP), x+32(FP))
	MOVQ         lo+8(FP), AX
	LOAD(AX, R14, R15)
	VBROADCASTSD sign+16(FP), Y14

column:
	XORQ AX, AX

block:
	BEGIN_BLOCK
	VMOVUPD (R14)(AX*1), Y2
	VMOVUPD 32(R14)(AX*1), Y3

term:
	VBROADCASTSD (R9)(R13*8), Y4
	VMULPD       Y14, Y4, Y4
	ADD_EXACT((R12), Y0, Y2)
	ADD_EXACT(32(R12), Y1, Y3)
	NEXT_TERM(term)
	VMOVUPD      Y2, (R14)(AX*1)
	VMOVUPD      Y3, 32(R14)(AX*1)
	NEXT_BLOCK(block)
	ADDQ         R15, R14
	NEXT_COLUMN(column)
	VZEROUPPER
	RET
