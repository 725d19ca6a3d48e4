using System.Reflection;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>
/// A connection as Orleans' membership table gets it, whose writes a full Redis takes too. Else no silo could start,
/// leave or be evicted there, and none could be told from a dead one. The rows stay Orleans' own, and are few.
/// </summary>
internal static class MembershipConnection
{
    private const string SetIfNew = """
        if redis.call('HEXISTS', KEYS[1], ARGV[1]) == 1 then return 0 end
        return redis.call('HSET', KEYS[1], ARGV[1], ARGV[2])
        """;

    public static IConnectionMultiplexer Over(IConnectionMultiplexer connection) =>
        Interceptor.Around(connection, (method, _) => method == nameof(connection.GetDatabase)
            ? Over(connection.GetDatabase())
            : null);

    /// <summary>The table writes with scripts on its own key, and sets its first version with HSETNX.</summary>
    private static IDatabase Over(IDatabase redis) => Interceptor.Around(redis, (method, arguments) =>
        (method, arguments) switch
        {
            (nameof(redis.ScriptEvaluateAsync), [string script, RedisKey[] keys, RedisValue[] values, _]) =>
                redis.ScriptEvaluateAsync(RedisScripts.EvenIfFull + script, keys, values),
            (nameof(redis.HashSetAsync), [RedisKey key, RedisValue field, RedisValue value, When.NotExists, _]) =>
                SetIfNewAsync(redis, key, field, value),
            _ => null,
        });

    private static async Task<bool> SetIfNewAsync(IDatabase redis, RedisKey key, RedisValue field, RedisValue value) =>
        (bool)await redis.ScriptEvaluateAsync(RedisScripts.EvenIfFull + SetIfNew, [key], [field, value]);

    /// <summary>Passes every call on, except those that a function answers. The runtime derives from it.</summary>
    internal class Interceptor : DispatchProxy
    {
        private object target = null!;
        private Func<string, object?[], object?> answer = null!;

        public static T Around<T>(T target, Func<string, object?[], object?> answer)
            where T : class
        {
            var proxy = Create<T, Interceptor>();
            var interceptor = (Interceptor)(object)proxy;
            interceptor.target = target;
            interceptor.answer = answer;
            return proxy;
        }

        protected override object? Invoke(MethodInfo? targetMethod, object?[]? args) =>
            answer(targetMethod!.Name, args!)
            ?? targetMethod.Invoke(target, BindingFlags.DoNotWrapExceptions, binder: null, args, culture: null);
    }
}
