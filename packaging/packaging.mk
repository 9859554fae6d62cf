# SPDX-License-Identifier: GPL-2.0-or-later
PREFIX ?= /usr/local
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),/etc,$(PREFIX)/etc)
UNITDIR ?= $(PREFIX)/lib/systemd/system

.PHONY: install uninstall deb

INSTALL_ENV = BUILD='$(BUILD)' DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' SYSCONFDIR='$(SYSCONFDIR)' \
	UNITDIR='$(UNITDIR)'

install: all
	$(Q)$(INSTALL_ENV) packaging/install.sh

uninstall:
	$(Q)$(INSTALL_ENV) packaging/install.sh --remove

deb: all
	$(Q)BUILD='$(BUILD)' packaging/deb.sh $(VERSION)
