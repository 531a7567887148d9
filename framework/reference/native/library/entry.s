# The doors between a program's code and the C of this library. They check the
# calling convention, so that a mistake is reported every time, and by name.

	.pushsection .text
	.set .Ljunk, 0xa5a5a5a5a5a5a5a5

# Puts the address of a string into %rdi.
	.macro name_in_rdi text
	.pushsection .rodata
.Lname\@:
	.asciz "\text"
	.popsection
	leaq .Lname\@(%rip), %rdi
	.endm

# Calls a C function that never returns, whatever state the stack is in.
	.macro leave_through function
	leaq spare_stack+0x20000(%rip), %rsp
	call \function
	.endm

# Notes where the call came from, and goes to `misaligned` unless %rsp was right.
	.macro check_call misaligned
	movq (%rsp), %rax
	movq %rax, latest_call(%rip)
	leal 8(%rsp), %eax
	testb $15, %al
	jnz \misaligned
	.endm

	.macro routine name
	.globl runtime.\name
	.p2align 4
runtime.\name:
	check_call 1f
	cmpb $0, junk_wanted(%rip)
	je \name
	pushq %rax
	call \name
	popq %rcx
	jmp .Lspoil_registers
1:	name_in_rdi runtime.\name
	jmp .Lmisaligned
	.endm

	.irp name, print_i32, print_i64, print_f64, print_char, print_string, print_chars
	routine \name
	.endr
	.irp name, read_i32_or_zero, read_i32, read_f64, compare_strings, allocate
	routine \name
	.endr

# Returns with junk in every register that a callee may change, but for %rax.
.Lspoil_registers:
	movabsq $.Ljunk, %rcx
	.irp register, rdx, rsi, rdi, r8, r9, r10, r11
	movq %rcx, %\register
	.endr
	.irp number, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
	movq %rcx, %xmm\number
	.endr
	ret

# Goes on to the C function in %r11, which is 0 if the linker found none.
	.globl runtime.call_external
runtime.call_external:
	check_call 1f
	testq %r11, %r11
	jz 2f
	# A variadic function wants a bound on the number of vector arguments.
	movl $8, %eax
	jmp *%r11
1:	name_in_rdi "an external function"
.Lmisaligned:
	leave_through misaligned_call
2:	leave_through undefined_external

	.globl runtime.fault
runtime.fault:
	leave_through fault

# Calls program.main on the stack in %rdi, with a mark in each callee-saved register.
runtime.run_program:
	movq %rdi, %rsp
	movq %rdi, .Lstack_start(%rip)
	.set .Lmark, .Ljunk
	.irp register, rbx, rbp, r12, r13, r14, r15
	.set .Lmark, .Lmark + 1
	movabsq $.Lmark, %\register
	.endr
	call .Lspoil_registers
	movq %rcx, %rax
	call program.main

	name_in_rdi rsp
	cmpq .Lstack_start(%rip), %rsp
	jne 1f
	.set .Lmark, .Ljunk
	.irp register, rbx, rbp, r12, r13, r14, r15
	.set .Lmark, .Lmark + 1
	name_in_rdi \register
	movabsq $.Lmark, %rax
	cmpq %rax, %\register
	jne 1f
	.endr
	xorl %edi, %edi
	# An external may have registered work for `exit`, which deserves the large stack.
	call finish
1:	leave_through finish

	.local .Lstack_start
	.comm .Lstack_start, 8, 8
	.popsection
