import * as a from 'attrium';
import { bbox, geometry } from 'attrium/geo';

/** A reference to a related document. */
export class Link extends a.model(
  {
    href: a.string({ minLength: 1 }),
    rel: a.string({ minLength: 1 }),
    type: a.string({ optional: true }),
    title: a.string({ optional: true }),
  },
  { unknown: 'keep' },
) {}

/** A file that belongs to an Item. */
export class Asset extends a.model(
  {
    href: a.string({ minLength: 1 }),
    type: a.string({ optional: true }),
    title: a.string({ optional: true }),
    roles: a.list(a.string(), { optional: true }),
  },
  { unknown: 'keep' },
) {}

/** The times of an Item. With `assumeUtc`, one that names no zone is taken as UTC. */
export function times(assumeUtc: boolean) {
  return {
    /** When the data was acquired; `null` if it covers a range of time. */
    datetime: a.datetime({ path: 'properties.datetime', nullable: true, assumeUtc }),
    start: a.datetime({ path: 'properties.start_datetime', optional: true, assumeUtc }),
    end: a.datetime({ path: 'properties.end_datetime', optional: true, assumeUtc }),
    updated: a.datetime({ path: 'properties.updated', optional: true, assumeUtc }),
  };
}

/** A STAC Item with flat attributes. All that it does not name is written back as it came. */
export class Item extends a.model(
  {
    type: a.oneOf(['Feature']),
    stacVersion: a.string({ path: 'stac_version' }),
    id: a.string({ minLength: 1 }),
    collection: a.string({ optional: true }),
    geometry: geometry({ nullable: true, bbox: 'bbox' }),
    /** Follows each assignment to `geometry`. */
    bbox: bbox({ optional: true }),
    ...times(false),
    title: a.string({ path: 'properties.title', optional: true }),
    platform: a.string({ path: 'properties.platform', optional: true }),
    /** The share of the scene under cloud, in percent. */
    cloudCover: a.number({ path: 'properties.eo:cloud_cover', min: 0, max: 100, optional: true }),
    links: a.list(Link),
    assets: a.dict(Asset),
  },
  {
    unknown: 'keep',
    invariants: {
      'a datetime, or a start and an end': (item) => !!(item.datetime || (item.start && item.end)),
      'a start no later than the end': ({ start, end }) => !(start && end && start > end),
    },
  },
) {}
