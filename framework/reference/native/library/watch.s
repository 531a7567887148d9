# Checks the calls that `with_watched_calls` has marked in a program's own code.
# Neither function changes a register, or the stack below its own return address.

	.pushsection .text
# So many of the outermost calls under way are checked when they return.
	.set .Lmost_records, 4096
# A record holds %rsp and the six callee-saved registers, in 2^6 bytes.
	.set .Lrecord_shift, 6

	.globl runtime.before_call
runtime.before_call:
	movq %rax, .Lsaved_rax(%rip)
	leal 8(%rsp), %eax
	testb $15, %al
	jnz 2f
	movq .Lcalls_under_way(%rip), %rax
	incq .Lcalls_under_way(%rip)
	cmpq $.Lmost_records, %rax
	jae 1f
	shlq $.Lrecord_shift, %rax
	.set .Lfield, 0
	.irp register, rsp, rbx, rbp, r12, r13, r14, r15
	movq %\register, .Lrecords+.Lfield(%rax)
	.set .Lfield, .Lfield + 8
	.endr
1:	movq .Lsaved_rax(%rip), %rax
	ret
2:	xorl %edi, %edi
.Lbroken_call:
	movq (%rsp), %rsi
	leave_through broken_call

	.globl runtime.after_call
runtime.after_call:
	movq %rax, .Lsaved_rax(%rip)
	decq .Lcalls_under_way(%rip)
	movq .Lcalls_under_way(%rip), %rax
	cmpq $.Lmost_records, %rax
	jae 1f
	shlq $.Lrecord_shift, %rax
	.set .Lfield, 0
	.irp register, rsp, rbx, rbp, r12, r13, r14, r15
	cmpq %\register, .Lrecords+.Lfield(%rax)
	jne .Lchanged_\register
	.set .Lfield, .Lfield + 8
	.endr
1:	movq .Lsaved_rax(%rip), %rax
	ret

	.irp register, rsp, rbx, rbp, r12, r13, r14, r15
.Lchanged_\register:
	name_in_rdi \register
	jmp .Lbroken_call
	.endr

	.local .Lsaved_rax, .Lcalls_under_way, .Lrecords
	.comm .Lsaved_rax, 8, 8
	.comm .Lcalls_under_way, 8, 8
	.comm .Lrecords, .Lmost_records << .Lrecord_shift, 8
	.popsection
