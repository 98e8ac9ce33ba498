// UNLESS_AVX2 hands the call to its pure-Go twin on older processors.
#define UNLESS_AVX2(twin) \
	CMPB ·useAVX2(SB), $0; \
	JNE  2(PC);            \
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
