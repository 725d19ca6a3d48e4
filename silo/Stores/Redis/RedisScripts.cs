namespace FtlOrleans.Silo;

/// <summary>
/// The Lua scripts that read and write records. A record is a hash of <c>etag</c> and <c>data</c>, as in Orleans' own
/// provider, whose scripts take one record each and know neither owners nor a reserve.
/// </summary>
internal static class RedisScripts
{
    public const string Unowned = "unowned";
    public const string NoRoom = "no room";

    /// <summary>
    /// Lets the rest of a script write to a full Redis, which checks its memory only at a script's first write. This
    /// one removes a field that no hash has. The flag allow-oom does the same, but only from Redis 7 on.
    /// </summary>
    public const string EvenIfFull = "redis.call('HDEL', KEYS[1], '')\n";

    /// <summary>
    /// Gives nil if no key is stored. Else it gives the tag and data of the first keys, up to ARGV[1] bytes of data,
    /// and last the size of the next record.
    /// </summary>
    public const string Read = """
        if #KEYS > 1 and redis.call('EXISTS', unpack(KEYS)) == 0 then return false end
        local answer, allowance = {}, tonumber(ARGV[1])
        for i, key in ipairs(KEYS) do
          local record = redis.call('HMGET', key, 'etag', 'data')
          local size = record[2] and #record[2] or 0
          if size > allowance then
            answer[2 * i - 1] = size
            return answer
          end
          allowance = allowance - size
          answer[2 * i - 1] = record[1]
          answer[2 * i] = record[2]
        end
        answer[2 * #KEYS + 1] = 0
        return answer
        """;

    public const string ReadTags = """
        local tags = {}
        for i, key in ipairs(KEYS) do tags[i] = redis.call('HGET', key, 'etag') end
        return tags
        """;

    /// <summary>
    /// KEYS are the records, then their owners. ARGV are the priority, the new tag and the bytes to write, then each
    /// record's expected tag and data, where no data removes it. It gives 1 or 0 for each record, or why it wrote none.
    /// Sent again after its answer was lost, it finds its own tag and changes nothing.
    /// </summary>
    public const string Write = $$"""
        {{HasRoom}}
        local priority, newTag, bytes = ARGV[1], ARGV[2], tonumber(ARGV[3])
        local count = (#ARGV - 3) / 2
        if #KEYS > count and redis.call('EXISTS', unpack(KEYS, count + 1)) == 0 then return '{{Unowned}}' end
        if priority == 'Bookkeeping' then
          {{EvenIfFull}}
        elseif not hasRoom(priority, bytes) then
          return '{{NoRoom}}'
        end
        local allAreNew = count > 1 and redis.call('EXISTS', unpack(KEYS, 1, count)) == 0
        local written = {}
        for i = 1, count do
          local expectedTag, data = ARGV[2 * i + 2], ARGV[2 * i + 3]
          local tag = not allAreNew and redis.call('HGET', KEYS[i], 'etag') or ''
          written[i] = 1
          if tag ~= expectedTag then
            local tagAfter = data == '' and '' or newTag
            written[i] = tag == tagAfter and 1 or 0
          elseif data == '' then
            redis.call('DEL', KEYS[i])
          else
            redis.call('HSET', KEYS[i], 'etag', newTag, 'data', data)
          end
        end
        return written
        """;

    /// <summary>Whether a result would be refused. The SET changes nothing, since KEYS[1] is never stored.</summary>
    public const string IsFull = $$"""
        {{HasRoom}}
        local refusal = redis.pcall('SET', KEYS[1], '', 'XX')
        local isOutOfMemory = type(refusal) == 'table' and (refusal.err or ''):find('OOM') ~= nil
        return (isOutOfMemory or not hasRoom('Result', 0)) and 1 or 0
        """;

    /// <summary>
    /// Keeps the reserve. What Redis uses includes the bytes that have just arrived. A result does not count its own,
    /// so that Redis is full for all results or for none. A Redis that evicts keys may be near its limit at all times.
    /// </summary>
    private const string HasRoom = """
        local function hasRoom(priority, bytes)
          local info = redis.pcall('INFO', 'memory')
          if type(info) ~= 'string' or not info:find('maxmemory_policy:noeviction', 1, true) then return true end
          local function field(name) return tonumber(info:match('\n' .. name .. ':(%d+)')) or 0 end
          local most = field('maxmemory')
          if most == 0 then return true end
          local used = field('used_memory') - field('mem_not_counted_for_evict')
          if priority == 'Checkpoint' then return used <= 0.8 * most end
          return used - bytes <= most - math.min(0.1 * most, 32 * 1024 * 1024)
        end
        """;
}
