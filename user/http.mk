# SPDX-License-Identifier: GPL-2.0-or-later
# The compiler's dependency lists leave out what the assembler includes.
$(addsuffix /user/http/page.o,$(BUILD)/host $(BUILD)/sanitized): \
	$(addprefix user/http/page.,html css js)
