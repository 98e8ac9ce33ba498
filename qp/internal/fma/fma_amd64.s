//go:build !purego

#include "textflag.h"

// The matrix kernels keep their place in the same registers.
#define ROW0 SI   // the current row
#define ROW1 R11  // and the three after it
#define ROW2 R12
#define ROW3 R13
#define ROWS CX   // rows left
#define COLS R8
#define WHOLE R10 // the columns that fill whole vectors
#define STRIDE R9 // in bytes
#define J AX      // the current column

#define SHAPE \
	SHLQ $3, STRIDE; \
	MOVQ COLS, WHOLE; \
	ANDQ $-4, WHOLE

#define FOUR_ROWS \
	LEAQ (ROW0)(STRIDE*1), ROW1; \
	LEAQ (ROW0)(STRIDE*2), ROW2; \
	LEAQ (ROW1)(STRIDE*2), ROW3; \
	XORQ J, J

// func dotsAVX(y, a, x *float64, rows, cols, stride int)
TEXT ·dotsAVX(SB), NOSPLIT, $0-48
	MOVQ y+0(FP), DI
	MOVQ a+8(FP), ROW0
	MOVQ x+16(FP), DX
	MOVQ rows+24(FP), ROWS
	MOVQ cols+32(FP), COLS
	MOVQ stride+40(FP), STRIDE
	SHAPE

four:
	CMPQ   ROWS, $4
	JLT    one
	FOUR_ROWS
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	JMP    fourTest

fourVector:
	VMOVUPD     (DX)(J*8), Y4
	VFMADD231PD (ROW0)(J*8), Y4, Y0
	VFMADD231PD (ROW1)(J*8), Y4, Y1
	VFMADD231PD (ROW2)(J*8), Y4, Y2
	VFMADD231PD (ROW3)(J*8), Y4, Y3
	ADDQ        $4, J

fourTest:
	CMPQ         J, WHOLE
	JLT          fourVector
	VHADDPD      Y1, Y0, Y0
	VHADDPD      Y3, Y2, Y2
	VEXTRACTF128 $1, Y0, X1
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X1, X0, X0 // the sums of rows 0 and 1
	VADDPD       X3, X2, X2 // and of rows 2 and 3

fourScalar:
	CMPQ        J, COLS
	JGE         fourStore
	VMOVDDUP    (DX)(J*8), X4
	VMOVSD      (ROW0)(J*8), X1
	VMOVHPD     (ROW1)(J*8), X1, X1
	VMOVSD      (ROW2)(J*8), X3
	VMOVHPD     (ROW3)(J*8), X3, X3
	VFMADD231PD X1, X4, X0
	VFMADD231PD X3, X4, X2
	INCQ        J
	JMP         fourScalar

fourStore:
	VINSERTF128 $1, X2, Y0, Y0
	VMOVUPD     Y0, (DI)
	ADDQ        $32, DI
	LEAQ        (ROW0)(STRIDE*4), ROW0
	SUBQ        $4, ROWS
	JMP         four

one:
	TESTQ  ROWS, ROWS
	JZ     done
	XORQ   J, J
	VXORPD Y0, Y0, Y0
	JMP    oneTest

oneVector:
	VMOVUPD     (DX)(J*8), Y4
	VFMADD231PD (ROW0)(J*8), Y4, Y0
	ADDQ        $4, J

oneTest:
	CMPQ         J, WHOLE
	JLT          oneVector
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VHADDPD      X0, X0, X0

oneScalar:
	CMPQ        J, COLS
	JGE         oneStore
	VMOVSD      (DX)(J*8), X4
	VFMADD231SD (ROW0)(J*8), X4, X0
	INCQ        J
	JMP         oneScalar

oneStore:
	VMOVSD X0, (DI)
	ADDQ   $8, DI
	ADDQ   STRIDE, ROW0
	DECQ   ROWS
	JMP    one

done:
	VZEROUPPER
	RET

// func combineAVX(y, a, c *float64, rows, cols, stride int)
TEXT ·combineAVX(SB), NOSPLIT, $0-48
	MOVQ y+0(FP), DI
	MOVQ a+8(FP), ROW0
	MOVQ c+16(FP), DX
	MOVQ rows+24(FP), ROWS
	MOVQ cols+32(FP), COLS
	MOVQ stride+40(FP), STRIDE
	SHAPE

four:
	CMPQ         ROWS, $4
	JLT          one
	FOUR_ROWS
	VBROADCASTSD (DX), Y0
	VBROADCASTSD 8(DX), Y1
	VBROADCASTSD 16(DX), Y2
	VBROADCASTSD 24(DX), Y3
	JMP          fourTest

fourVector:
	VMULPD      (ROW0)(J*8), Y0, Y4
	VFMADD231PD (ROW1)(J*8), Y1, Y4
	VFMADD231PD (ROW2)(J*8), Y2, Y4
	VFMADD231PD (ROW3)(J*8), Y3, Y4
	VADDPD      (DI)(J*8), Y4, Y4
	VMOVUPD     Y4, (DI)(J*8)
	ADDQ        $4, J

fourTest:
	CMPQ J, WHOLE
	JLT  fourVector

fourScalar:
	CMPQ        J, COLS
	JGE         fourNext
	VMULSD      (ROW0)(J*8), X0, X4
	VFMADD231SD (ROW1)(J*8), X1, X4
	VFMADD231SD (ROW2)(J*8), X2, X4
	VFMADD231SD (ROW3)(J*8), X3, X4
	VADDSD      (DI)(J*8), X4, X4
	VMOVSD      X4, (DI)(J*8)
	INCQ        J
	JMP         fourScalar

fourNext:
	ADDQ $32, DX
	LEAQ (ROW0)(STRIDE*4), ROW0
	SUBQ $4, ROWS
	JMP  four

one:
	TESTQ        ROWS, ROWS
	JZ           done
	XORQ         J, J
	VBROADCASTSD (DX), Y0
	JMP          oneTest

oneVector:
	VMOVUPD     (DI)(J*8), Y4
	VFMADD231PD (ROW0)(J*8), Y0, Y4
	VMOVUPD     Y4, (DI)(J*8)
	ADDQ        $4, J

oneTest:
	CMPQ J, WHOLE
	JLT  oneVector

oneScalar:
	CMPQ        J, COLS
	JGE         oneNext
	VMOVSD      (DI)(J*8), X4
	VFMADD231SD (ROW0)(J*8), X0, X4
	VMOVSD      X4, (DI)(J*8)
	INCQ        J
	JMP         oneScalar

oneNext:
	ADDQ $8, DX
	ADDQ STRIDE, ROW0
	DECQ ROWS
	JMP  one

done:
	VZEROUPPER
	RET

// func outerAVX(x, a, c *float64, rows, cols, stride int)
TEXT ·outerAVX(SB), NOSPLIT, $0-48
	MOVQ x+0(FP), DI
	MOVQ a+8(FP), ROW0
	MOVQ c+16(FP), DX
	MOVQ rows+24(FP), ROWS
	MOVQ cols+32(FP), COLS
	MOVQ stride+40(FP), STRIDE
	SHAPE

row:
	XORQ         J, J
	VBROADCASTSD (DX), Y0
	JMP          test

vector:
	VMOVUPD     (ROW0)(J*8), Y4
	VFMADD231PD (DI)(J*8), Y0, Y4
	VMOVUPD     Y4, (ROW0)(J*8)
	ADDQ        $4, J

test:
	CMPQ J, WHOLE
	JLT  vector

scalar:
	CMPQ        J, COLS
	JGE         next
	VMOVSD      (ROW0)(J*8), X4
	VFMADD231SD (DI)(J*8), X0, X4
	VMOVSD      X4, (ROW0)(J*8)
	INCQ        J
	JMP         scalar

next:
	ADDQ $8, DX
	ADDQ STRIDE, ROW0
	DECQ ROWS
	JNZ  row
	VZEROUPPER
	RET

// func rotateAVX(x, y *float64, n int, cos, sin float64)
TEXT ·rotateAVX(SB), NOSPLIT, $0-40
	MOVQ         x+0(FP), SI
	MOVQ         y+8(FP), DI
	MOVQ         n+16(FP), COLS
	VBROADCASTSD cos+24(FP), Y0
	VBROADCASTSD sin+32(FP), Y1
	MOVQ         COLS, WHOLE
	ANDQ         $-4, WHOLE
	XORQ         J, J
	JMP          test

vector:
	VMOVUPD      (SI)(J*8), Y2
	VMOVUPD      (DI)(J*8), Y3
	VMULPD       Y0, Y2, Y4
	VMULPD       Y0, Y3, Y5
	VFMADD231PD  Y1, Y3, Y4
	VFNMADD231PD Y1, Y2, Y5
	VMOVUPD      Y4, (SI)(J*8)
	VMOVUPD      Y5, (DI)(J*8)
	ADDQ         $4, J

test:
	CMPQ J, WHOLE
	JLT  vector

scalar:
	CMPQ         J, COLS
	JGE          done
	VMOVSD       (SI)(J*8), X2
	VMOVSD       (DI)(J*8), X3
	VMULSD       X0, X2, X4
	VMULSD       X0, X3, X5
	VFMADD231SD  X1, X3, X4
	VFNMADD231SD X1, X2, X5
	VMOVSD       X4, (SI)(J*8)
	VMOVSD       X5, (DI)(J*8)
	INCQ         J
	JMP          scalar

done:
	VZEROUPPER
	RET

// A row of the tile is three vectors. Y12 to Y14 hold the current row of a.
#define TILE_CLEAR(p, q, r) \
	VXORPD p, p, p; \
	VXORPD q, q, q; \
	VXORPD r, r, r

#define TILE_ADD(offset, p, q, r) \
	VBROADCASTSD offset(DX), Y15; \
	VFMADD231PD  Y12, Y15, p; \
	VFMADD231PD  Y13, Y15, q; \
	VFMADD231PD  Y14, Y15, r

#define TILE_STORE(p, q, r) \
	VMOVUPD p, (DI); \
	VMOVUPD q, 32(DI); \
	VMOVUPD r, 64(DI); \
	LEAQ    (DI)(R8*8), DI

// func tileAVX(c, a, b *float64, depth, cStride, aStride int)
TEXT ·tileAVX(SB), NOSPLIT, $0-48
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ depth+24(FP), CX
	MOVQ cStride+32(FP), R8
	MOVQ aStride+40(FP), R9
	TILE_CLEAR(Y0, Y1, Y2)
	TILE_CLEAR(Y3, Y4, Y5)
	TILE_CLEAR(Y6, Y7, Y8)
	TILE_CLEAR(Y9, Y10, Y11)

step:
	VMOVUPD (SI), Y12
	VMOVUPD 32(SI), Y13
	VMOVUPD 64(SI), Y14
	TILE_ADD(0, Y0, Y1, Y2)
	TILE_ADD(8, Y3, Y4, Y5)
	TILE_ADD(16, Y6, Y7, Y8)
	TILE_ADD(24, Y9, Y10, Y11)
	LEAQ    (SI)(R9*8), SI
	ADDQ    $32, DX
	DECQ    CX
	JNZ     step
	TILE_STORE(Y0, Y1, Y2)
	TILE_STORE(Y3, Y4, Y5)
	TILE_STORE(Y6, Y7, Y8)
	TILE_STORE(Y9, Y10, Y11)
	VZEROUPPER
	RET
