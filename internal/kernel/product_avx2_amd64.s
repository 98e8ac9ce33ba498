//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "matrix_amd64.h"

// FINISH stores base + sign·sum, where the address is that of dst. Y13 masks the base.
#define FINISH(sum, offset, address) \
	VANDPD      offset(address)(R15*1), Y13, Y4; \
	VFMADD213PD Y4, Y14, sum;                    \
	VMOVUPD     sum, offset(address)

// func product(dst, base *Matrix, sign float64, a, x *Matrix)
TEXT ·product(SB), NOSPLIT, $0-40
	IF_AVX512(·productAVX512)
	UNLESS_AVX2(·productGeneric)
	OPERANDS(dst+0(FP), a+24(FP), x+32(FP))
	BASE(base+8(FP))
	VMOVQ        R14, X13
	VPBROADCASTQ X13, Y13
	VBROADCASTSD sign+16(FP), Y14

pair:
	// Two columns at a time share the loads of a.
	XORQ AX, AX
	CMPQ R11, $2
	JLT  block

pairBlock:
	BEGIN_TERMS
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

pairTerm:
	VMOVUPD      (R12), Y4
	VMOVUPD      32(R12), Y5
	VBROADCASTSD (R13), Y6
	VBROADCASTSD (R13)(R10*1), Y7
	VFMADD231PD  Y4, Y6, Y0
	VFMADD231PD  Y5, Y6, Y1
	VFMADD231PD  Y4, Y7, Y2
	VFMADD231PD  Y5, Y7, Y3
	NEXT_TERM(pairTerm)
	LEAQ         (DI)(AX*1), R12
	FINISH(Y0, 0, R12)
	FINISH(Y1, 32, R12)
	ADDQ         R8, R12
	FINISH(Y2, 0, R12)
	FINISH(Y3, 32, R12)
	NEXT_BLOCK(pairBlock)
	LEAQ         (DI)(R8*2), DI
	LEAQ         (R9)(R10*2), R9
	SUBQ         $2, R11
	JNZ          pair
	VZEROUPPER
	RET

block:
	BEGIN_TERMS
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

term:
	VBROADCASTSD (R13), Y2
	VFMADD231PD  (R12), Y2, Y0
	VFMADD231PD  32(R12), Y2, Y1
	NEXT_TERM(term)
	LEAQ         (DI)(AX*1), R12
	FINISH(Y0, 0, R12)
	FINISH(Y1, 32, R12)
	NEXT_BLOCK(block)
	VZEROUPPER
	RET

// func productAbs(dst, base, a, x *Matrix)
TEXT ·productAbs(SB), NOSPLIT, $0-32
	UNLESS_AVX2(·productAbsGeneric)
	OPERANDS(dst+0(FP), a+16(FP), x+24(FP))
	BASE(base+8(FP))
	VMOVQ        R14, X13
	VPBROADCASTQ X13, Y13
	VPCMPEQQ     Y14, Y14, Y14
	VPSRLQ       $1, Y14, Y14           // every bit but the sign

column:
	XORQ AX, AX

block:
	LEAQ   (DI)(AX*1), R12
	VANDPD (R12)(R15*1), Y13, Y0
	VANDPD 32(R12)(R15*1), Y13, Y1
	BEGIN_TERMS

term:
	VBROADCASTSD (R13), Y2
	VANDPD       (R12), Y14, Y3
	VANDPD       32(R12), Y14, Y4
	VFMADD231PD  Y3, Y2, Y0
	VFMADD231PD  Y4, Y2, Y1
	NEXT_TERM(term)
	VMOVUPD      Y0, (DI)(AX*1)
	VMOVUPD      Y1, 32(DI)(AX*1)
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
	IF_AVX512(·mulAddExactAVX512)
	UNLESS_AVX2(·mulAddExactGeneric)
	OPERANDS(hi+0(FP), a+24(FP), x+32(FP))
	BASE(lo+8(FP))
	VBROADCASTSD sign+16(FP), Y14

column:
	XORQ AX, AX

block:
	LEAQ    (DI)(AX*1), R12
	VMOVUPD (R12), Y0
	VMOVUPD 32(R12), Y1
	VMOVUPD (R12)(R15*1), Y2
	VMOVUPD 32(R12)(R15*1), Y3
	BEGIN_TERMS

term:
	VBROADCASTSD (R13), Y4
	VMULPD       Y14, Y4, Y4
	ADD_EXACT((R12), Y0, Y2)
	ADD_EXACT(32(R12), Y1, Y3)
	NEXT_TERM(term)
	LEAQ         (DI)(AX*1), R12
	VMOVUPD      Y0, (R12)
	VMOVUPD      Y1, 32(R12)
	VMOVUPD      Y2, (R12)(R15*1)
	VMOVUPD      Y3, 32(R12)(R15*1)
	NEXT_BLOCK(block)
	NEXT_COLUMN(column)
	VZEROUPPER
	RET
