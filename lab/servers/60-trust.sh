# A two-way forest trust between corp.test and other.test. Most tests need the forests to be strangers, so
# it exists only between `lab start trust` and `lab remove trust`, which puts both controllers back as they were.

trust_provision() {
  local server
  trust_remove # undoes an attempt that failed halfway
  for server in dc1 otherdc; do
    process_end "$server"
    cp -a "$LAB_DIR/$server/private" "$LAB_DIR/$server/private.copying"
    mv "$LAB_DIR/$server/private.copying" "$LAB_DIR/$server/private.untrusting"
  done
  # Everything in the lab asks dc1, so this lets both forests and every client find other.test.
  sed -i "/^\[global\]/a dns forwarder = $OTHERDC_ADDRESS" "$LAB_DIR/dc1/etc/smb.conf"
  trust_start_controllers
  samba_tool dc1 samba-tool domain trust create other.test --type=forest --direction=both \
    --create-location=both --username="ELSEWHERE\\Administrator" --password="$SAMBA_ADMIN_PASSWORD" \
    --local-dc-ipaddress="$DC1_ADDRESS" --local-dc-username="CORP\\Administrator" \
    --local-dc-password="$SAMBA_ADMIN_PASSWORD"
}

trust_remove() {
  local server
  for server in dc1 otherdc; do
    [[ -d $LAB_DIR/$server/private.untrusting ]] || continue
    process_end "$server"
    rm -rf "$LAB_DIR/$server/private"
    mv "$LAB_DIR/$server/private.untrusting" "$LAB_DIR/$server/private"
    # What winbindd has learnt of the other forest.
    find "$LAB_DIR/$server" \( -name 'winbindd_cache.tdb*' -o -name 'gencache*.tdb' \) -delete
  done
  sed -i '/dns forwarder/d' "$LAB_DIR/dc1/etc/smb.conf"
  trust_start_controllers
}

# Side by side, which halves the wait.
trust_start_controllers() {
  process_alive otherdc || otherdc_start
  server_start dc1
  server_start otherdc
}
