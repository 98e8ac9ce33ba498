//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "matrix_amd64.h"

// FINISH stores base + sign·sum at R12, in dst, and moves R12 a column on. Z13 masks the base.
#define FINISH(sum) \
	VANDPD      (R12)(R15*1), Z13, Z4; \
	VFMADD213PD Z4, Z14, sum;          \
	VMOVUPD     sum, (R12);            \
	ADDQ        R8, R12

// func productAVX512(dst, base *Matrix, sign float64, a, x *Matrix)
TEXT ·productAVX512(SB), NOSPLIT, $0-40
	OPERANDS(dst+0(FP), a+24(FP), x+32(FP))
	BASE(base+8(FP))
	VPBROADCASTQ R14, Z13
	VBROADCASTSD sign+16(FP), Z14

triple:
	// Three columns at a time share the loads of a.
	CMPQ R11, $3
	JLT  column
	XORQ AX, AX

tripleBlock:
	BEGIN_TERMS
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	VXORPD X2, X2, X2

tripleTerm:
	VMOVUPD          (R12), Z4
	VFMADD231PD.BCST (R13), Z4, Z0
	VFMADD231PD.BCST (R13)(R10*1), Z4, Z1
	VFMADD231PD.BCST (R13)(R10*2), Z4, Z2
	NEXT_TERM(tripleTerm)
	LEAQ             (DI)(AX*1), R12
	FINISH(Z0)
	FINISH(Z1)
	FINISH(Z2)
	NEXT_BLOCK(tripleBlock)
	LEAQ             (DI)(R8*2), DI
	ADDQ             R8, DI
	LEAQ             (R9)(R10*2), R9
	ADDQ             R10, R9
	SUBQ             $3, R11
	JNZ              triple
	VZEROUPPER
	RET

column:
	XORQ AX, AX

block:
	BEGIN_TERMS
	VXORPD X0, X0, X0

term:
	VMOVUPD          (R12), Z4
	VFMADD231PD.BCST (R13), Z4, Z0
	NEXT_TERM(term)
	LEAQ             (DI)(AX*1), R12
	FINISH(Z0)
	NEXT_BLOCK(block)
	NEXT_COLUMN(column)
	VZEROUPPER
	RET

// func mulAddExactAVX512(hi, lo *Matrix, sign float64, a, x *Matrix)
TEXT ·mulAddExactAVX512(SB), NOSPLIT, $0-40
	OPERANDS(hi+0(FP), a+24(FP), x+32(FP))
	BASE(lo+8(FP))
	VBROADCASTSD sign+16(FP), Z14

column:
	XORQ AX, AX

block:
	LEAQ    (DI)(AX*1), R12
	VMOVUPD (R12), Z0                   // the sum
	VMOVUPD (R12)(R15*1), Z2            // what it has lost
	BEGIN_TERMS

term:
	VMULPD.BCST (R13), Z14, Z4
	VMOVUPD     (R12), Z5
	VMULPD      Z4, Z5, Z6
	VFMSUB213PD Z6, Z4, Z5              // the product's rounding error
	VADDPD      Z6, Z0, Z7
	VSUBPD      Z0, Z7, Z8
	VSUBPD      Z8, Z7, Z9
	VSUBPD      Z9, Z0, Z9
	VSUBPD      Z8, Z6, Z6              // with Z9, the sum's rounding error
	VADDPD      Z9, Z5, Z5
	VADDPD      Z6, Z5, Z5
	VADDPD      Z5, Z2, Z2
	VMOVAPD     Z7, Z0
	NEXT_TERM(term)
	LEAQ        (DI)(AX*1), R12
	VMOVUPD     Z0, (R12)
	VMOVUPD     Z2, (R12)(R15*1)
	NEXT_BLOCK(block)
	NEXT_COLUMN(column)
	VZEROUPPER
	RET
