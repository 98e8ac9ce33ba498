//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "matrix_amd64.h"

// BEGIN_BLOCK sets K2 in all lanes but that of the pivot row, and Z2 to the
// multipliers of that row: the pivot column times −1/pivot, with one for the pivot.
#define BEGIN_BLOCK \
	ADVANCE_BLOCK;                          \
	MOVQ         R8, R13;                   \
	SUBQ         AX, R13;                   \
	SARQ         $3, R13;                   \
	VPBROADCASTQ R13, Z5;                   \
	VPCMPEQQ     ·lanes(SB), Z5, K1;        \
	KNOTB        K1, K2;                    \
	VMOVAPD      Z0, Z2;                    \
	VMULPD       (SI)(AX*1), Z0, K2, Z2;    \
	VMOVAPD.Z    Z1, K1, Z6;                \
	VMOVUPD      Z6, (SI)(AX*1)

// UPDATE leaves the block's new entries in Z6 as well.
#define UPDATE \
	VMOVUPD.Z        (R10)(AX*1), K2, Z6; \
	VFMADD231PD.BCST (R10)(R8*1), Z2, Z6; \
	VMOVUPD          Z6, (R10)(AX*1)

// func pivotSmallAVX512(t *Matrix, r, c int)
TEXT ·pivotSmallAVX512(SB), NOSPLIT, $0-24
	BEGIN_EXCHANGE
	VBROADCASTSD X0, Z0
	VBROADCASTSD X1, Z1

block:
	BEGIN_BLOCK

column:
	UPDATE
	ADVANCE_COLUMN(column)
	CMPQ AX, R9
	JNE  block
	VZEROUPPER
	RET

// func stepAVX512(t *Matrix, r, c int, least, upper []float64, margin float64) uint64
TEXT ·stepAVX512(SB), NOSPLIT, $0-88
	BEGIN_EXCHANGE
	VBROADCASTSD X0, Z0
	VBROADCASTSD X1, Z1
	MOVQ         least_base+24(FP), R15
	MOVQ         upper_base+48(FP), R12
	VBROADCASTSD margin+72(FP), Z11
	VXORPD       X12, X12, X12
	XORQ         R14, R14

block:
	BEGIN_BLOCK
	UPDATE
	VMOVAPD Z6, Z9                      // Z9: the least values
	ADDQ    DX, R10
	INCQ    R11

column:
	UPDATE
	VMINPD           Z12, Z6, Z6
	VFMADD231PD.BCST (R12)(R11*8), Z6, Z9
	ADVANCE_COLUMN(column)

	VMOVUPD Z9, (R15)(AX*1)
	VCMPPD  $0x1e, Z11, Z9, K1
	KMOVB   K1, R11
	COLLECT
	CMPQ    AX, R9
	JNE     block
	MOVQ    R14, ret+80(FP)
	VZEROUPPER
	RET

// func ratioAVX512(values, rates []float64, sign, slack float64, skip int) int
TEXT ·ratioAVX512(SB), NOSPLIT, $0-80
	MOVQ         values_base+0(FP), SI
	MOVQ         values_len+8(FP), CX
	MOVQ         rates_base+24(FP), DI
	VXORPD       X0, X0, X0
	VBROADCASTSD sign+48(FP), Z1
	VSUBPD       Z1, Z0, Z1
	VBROADCASTSD slack+56(FP), Z2
	VBROADCASTSD skip+64(FP), Z3
	VMOVUPD      ·lanes(SB), Z4         // Z4: the rows in the lanes
	VBROADCASTSD ·lanes+64(SB), Z5
	VXORPD       X6, X6, X6             // Z6: the greatest urgency in each lane
	VPTERNLOGQ   $0xff, Z7, Z7, Z7      // Z7: its row, or −1
	XORQ         AX, AX

rows:
	VMAXPD    (SI)(AX*8), Z0, Z8
	VADDPD    Z2, Z8, Z8
	VPCMPQ    $4, Z3, Z4, K1
	VMULPD.Z  (DI)(AX*8), Z1, K1, Z9
	VDIVPD    Z8, Z9, Z9
	VCMPPD    $0x1e, Z6, Z9, K1
	VMAXPD    Z6, Z9, Z6
	VMOVDQA64 Z4, K1, Z7
	VPADDQ    Z5, Z4, Z4
	ADDQ      $8, AX
	CMPQ      AX, CX
	JLT       rows

	// Spread the greatest urgency over all lanes, and take the row of the first that has it.
	VSHUFF64X2    $0x4e, Z6, Z6, Z8
	VMAXPD        Z6, Z8, Z8
	VPERMPD       $0x4e, Z8, Z9
	VMAXPD        Z9, Z8, Z8
	VPERMILPD     $0x55, Z8, Z9
	VMAXPD        Z9, Z8, Z8
	VCMPPD        $0, Z8, Z6, K1
	VPCOMPRESSQ.Z Z7, K1, Z8
	VMOVQ         X8, ret+72(FP)
	VZEROUPPER
	RET
