import type { ExportedGroup, FormatWriter, LeaveOut } from '../../exported-record.js';
import { exactRecord, OTHER_COLLECTIONS } from '../../person/exported.js';
import { readBack, supplementFor } from '../../person/supplement/create.js';
import type { RecordContent } from '../../person/supplement/record-cells.js';
import { SUPPLEMENT } from '../extras.js';
import { GROUP_PROPERTIES } from '../read/group.js';
import { vcard } from '../read/reader.js';
import { memberUri } from '../uris.js';
import { CardBuilder, joinParts } from './card-builder.js';
import { personCard } from './person-card.js';
import type { VcardVersion } from './version-rules.js';

export const writeVcard: FormatWriter = async function* (records, leaveOut, { vcardVersion = '4.0' }) {
  for await (const record of records()) {
    if (record.kind === 'collection') leaveOut(OTHER_COLLECTIONS);
    else if (record.kind === 'person') {
      const card = personCard(record, vcardVersion);
      addSupplement(card, exactRecord(record, leaveOut), leaveOut);
      yield card.toString();
    } else if (record.description !== undefined || record.members.length === 0) {
      // Any other group is whole in the CATEGORIES of its members.
      yield groupCard(record, vcardVersion, leaveOut).toString();
    }
  }
};

function groupCard(group: ExportedGroup, version: VcardVersion, leaveOut: LeaveOut): CardBuilder {
  const { name, description, members } = group;
  const card = new CardBuilder(version);
  const { kind, member } = GROUP_PROPERTIES[version];
  card.add(kind, 'group');
  card.addText('fn', name);
  if (version === '3.0') card.add('n', joinParts([name, '', '', '', '']));
  card.addText('note', description);
  addSupplement(card, { name, description }, leaveOut);
  for (const { key } of members) card.add(member, memberUri(key));
  return card;
}

function addSupplement(card: CardBuilder, exact: RecordContent, leaveOut: LeaveOut): void {
  const read = readBack(vcard, card.toString(), leaveOut);
  card.addText(SUPPLEMENT, read && supplementFor(exact, read));
}
