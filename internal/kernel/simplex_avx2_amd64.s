//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "matrix_amd64.h"

DATA ·lanes+0(SB)/8, $0
DATA ·lanes+8(SB)/8, $1
DATA ·lanes+16(SB)/8, $2
DATA ·lanes+24(SB)/8, $3
DATA ·lanes+32(SB)/8, $4
DATA ·lanes+40(SB)/8, $5
DATA ·lanes+48(SB)/8, $6
DATA ·lanes+56(SB)/8, $7
DATA ·lanes+64(SB)/8, $8
GLOBL ·lanes(SB), RODATA|NOPTR, $72

// func pivotLarge(t *Matrix, r, c int)
TEXT ·pivotLarge(SB), NOSPLIT, $0-24
	UNLESS_AVX2(·pivotGeneric)
	MOVQ   t+0(FP), AX
	MOVQ   r+8(FP), R8
	MOVQ   c+16(FP), SI
	LOAD(AX, DI, DX)                    // DI: the column being updated
	HEIGHT(AX, BX)
	MOVQ   Matrix_Cols(AX), CX
	IMULQ  DX, SI
	ADDQ   DI, SI                       // SI: the pivot column
	MOVQ   $0x3ff0000000000000, AX
	VMOVQ  AX, X0
	VDIVSD (SI)(R8*8), X0, X0           // X0: 1/pivot
	VXORPD X4, X4, X4
	VSUBSD X0, X4, X5

column:
	MOVQ         (DI)(R8*8), AX
	ADDQ         AX, AX                 // drops the sign: a zero leaves the column as it is
	JZ           next
	CMPQ         DI, SI
	JEQ          next
	VBROADCASTSD (DI)(R8*8), Y1
	VBROADCASTSD X5, Y2
	VMULPD       Y2, Y1, Y1             // Y1: −entry/pivot
	XORQ         AX, AX

update:
	VMOVUPD     (DI)(AX*1), Y2
	VMOVUPD     32(DI)(AX*1), Y3
	VFMADD231PD (SI)(AX*1), Y1, Y2
	VFMADD231PD 32(SI)(AX*1), Y1, Y3
	VMOVUPD     Y2, (DI)(AX*1)
	VMOVUPD     Y3, 32(DI)(AX*1)
	ADDQ        $64, AX
	CMPQ        AX, BX
	JLT         update
	VMOVSD      X1, (DI)(R8*8)

next:
	ADDQ DX, DI
	DECQ CX
	JNZ  column

	VBROADCASTSD X0, Y1
	XORQ         AX, AX

scale:
	VMULPD  (SI)(AX*1), Y1, Y2
	VMULPD  32(SI)(AX*1), Y1, Y3
	VMOVUPD Y2, (SI)(AX*1)
	VMOVUPD Y3, 32(SI)(AX*1)
	ADDQ    $64, AX
	CMPQ    AX, BX
	JLT     scale
	VMOVSD  X0, (SI)(R8*8)
	VZEROUPPER
	RET

// BEGIN_BLOCK sets Y4 and Y5 in the lane of the pivot row, and Y2 and Y3 to the
// multipliers of that row: the pivot column times −1/pivot, with one for the pivot.
#define BEGIN_BLOCK \
	ADVANCE_BLOCK;                    \
	MOVQ         R8, R13;             \
	SUBQ         AX, R13;             \
	SARQ         $3, R13;             \
	VMOVQ        R13, X5;             \
	VPBROADCASTQ X5, Y5;              \
	VPCMPEQQ     ·lanes+0(SB), Y5, Y4;  \
	VPCMPEQQ     ·lanes+32(SB), Y5, Y5; \
	VMULPD       (SI)(AX*1), Y0, Y2;  \
	VMULPD       32(SI)(AX*1), Y0, Y3; \
	VBLENDVPD    Y4, Y0, Y2, Y2;      \
	VBLENDVPD    Y5, Y0, Y3, Y3;      \
	VANDPD       Y4, Y1, Y6;          \
	VANDPD       Y5, Y1, Y7;          \
	VMOVUPD      Y6, (SI)(AX*1);      \
	VMOVUPD      Y7, 32(SI)(AX*1)

// UPDATE leaves the block's new entries in Y6 and Y7 as well.
#define UPDATE \
	VBROADCASTSD (R10)(R8*1), Y8;       \
	VANDNPD      (R10)(AX*1), Y4, Y6;   \
	VANDNPD      32(R10)(AX*1), Y5, Y7; \
	VFMADD231PD  Y8, Y2, Y6;            \
	VFMADD231PD  Y8, Y3, Y7;            \
	VMOVUPD      Y6, (R10)(AX*1);       \
	VMOVUPD      Y7, 32(R10)(AX*1)

// func pivotSmall(t *Matrix, r, c int)
TEXT ·pivotSmall(SB), NOSPLIT, $0-24
	IF_AVX512(·pivotSmallAVX512)
	UNLESS_AVX2(·pivotGeneric)
	BEGIN_EXCHANGE
	VBROADCASTSD X0, Y0
	VBROADCASTSD X1, Y1

block:
	BEGIN_BLOCK

column:
	UPDATE
	ADVANCE_COLUMN(column)
	CMPQ AX, R9
	JNE  block
	VZEROUPPER
	RET

// func step(t *Matrix, r, c int, least, upper []float64, margin float64) uint64
TEXT ·step(SB), NOSPLIT, $0-88
	IF_AVX512(·stepAVX512)
	UNLESS_AVX2(·stepGeneric)
	BEGIN_EXCHANGE
	VBROADCASTSD X0, Y0
	VBROADCASTSD X1, Y1
	MOVQ         least_base+24(FP), R15
	MOVQ         upper_base+48(FP), R12
	VBROADCASTSD margin+72(FP), Y11
	VXORPD       Y12, Y12, Y12
	XORQ         R14, R14

block:
	BEGIN_BLOCK
	UPDATE
	VMOVAPD Y6, Y9                      // Y9, Y10: the least values
	VMOVAPD Y7, Y10
	ADDQ    DX, R10
	INCQ    R11

column:
	UPDATE
	VBROADCASTSD (R12)(R11*8), Y8
	VMINPD       Y12, Y6, Y6
	VMINPD       Y12, Y7, Y7
	VFMADD231PD  Y8, Y6, Y9
	VFMADD231PD  Y8, Y7, Y10
	ADVANCE_COLUMN(column)

	VMOVUPD   Y9, (R15)(AX*1)
	VMOVUPD   Y10, 32(R15)(AX*1)
	VCMPPD    $0x1e, Y11, Y9, Y9
	VCMPPD    $0x1e, Y11, Y10, Y10
	VMOVMSKPD Y9, R11
	VMOVMSKPD Y10, R10
	SHLQ      $4, R10
	ORQ       R10, R11
	COLLECT
	CMPQ      AX, R9
	JNE       block
	MOVQ      R14, ret+80(FP)
	VZEROUPPER
	RET

// KEEP_LARGER leaves in each lane of best and index the larger of two candidates.
#define KEEP_LARGER(value, at, best, index, mask) \
	VCMPPD    $0x1e, best, value, mask; \
	VMAXPD    best, value, best;        \
	VBLENDVPD mask, at, index, index

// func ratio(values, rates []float64, sign, slack float64, skip int) int
TEXT ·ratio(SB), NOSPLIT, $0-80
	IF_AVX512(·ratioAVX512)
	UNLESS_AVX2(·ratioGeneric)
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	MOVQ         rates_base+24(FP), DI
	VXORPD       Y0, Y0, Y0
	VBROADCASTSD sign+48(FP), Y1
	VSUBPD       Y1, Y0, Y1
	VBROADCASTSD slack+56(FP), Y2
	VBROADCASTSD skip+64(FP), Y3
	VMOVUPD      ·lanes+0(SB), Y4      // Y4: the rows in the lanes
	VBROADCASTSD ·lanes+32(SB), Y5
	VXORPD       Y6, Y6, Y6             // Y6: the greatest urgency in each lane
	VPCMPEQQ     Y7, Y7, Y7             // Y7: its row, or −1
	XORQ         AX, AX

rows:
	VMAXPD   (SI)(AX*8), Y0, Y8
	VADDPD   Y2, Y8, Y8
	VMULPD   (DI)(AX*8), Y1, Y9
	VPCMPEQQ Y3, Y4, Y10
	VANDNPD  Y9, Y10, Y9
	VDIVPD   Y8, Y9, Y9
	KEEP_LARGER(Y9, Y4, Y6, Y7, Y10)
	VPADDQ   Y5, Y4, Y4
	ADDQ     $4, AX
	CMPQ     AX, CX
	JLT      rows

	VEXTRACTF128 $1, Y6, X8
	VEXTRACTF128 $1, Y7, X9
	KEEP_LARGER(X8, X9, X6, X7, X10)
	VUNPCKHPD    X6, X6, X8
	VUNPCKHPD    X7, X7, X9
	KEEP_LARGER(X8, X9, X6, X7, X10)
	VMOVQ        X7, ret+72(FP)
	VZEROUPPER
	RET

// func leastValues(least []float64, t *Matrix, upper []float64)
TEXT ·leastValues(SB), NOSPLIT, $0-56
	UNLESS_AVX2(·leastValuesGeneric)
	MOVQ   least_base+0(FP), DI
	MOVQ   t+24(FP), AX
	MOVQ   upper_base+32(FP), R8
	LOAD(AX, SI, DX)
	HEIGHT(AX, BX)
	MOVQ   Matrix_Cols(AX), CX
	VXORPD Y0, Y0, Y0

block:
	VMOVUPD (SI), Y1
	VMOVUPD 32(SI), Y2
	MOVQ    SI, R9
	MOVQ    $1, AX
	JMP     more

term:
	ADDQ         DX, R9
	VBROADCASTSD (R8)(AX*8), Y3
	VMINPD       (R9), Y0, Y4
	VMINPD       32(R9), Y0, Y5
	VFMADD231PD  Y3, Y4, Y1
	VFMADD231PD  Y3, Y5, Y2
	INCQ         AX

more:
	CMPQ    AX, CX
	JLT     term
	VMOVUPD Y1, (DI)
	VMOVUPD Y2, 32(DI)
	ADDQ    $64, SI
	ADDQ    $64, DI
	SUBQ    $64, BX
	JNZ     block
	VZEROUPPER
	RET
